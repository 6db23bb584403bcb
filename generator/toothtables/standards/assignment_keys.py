"""The keys of a profile's [assignment]."""

from typing import Annotated

from pydantic import BaseModel, PlainValidator

from toothtables.reading import fields
from toothtables.reading.fields import Fault, number, whole
from toothtables.standards.sizing_keys import described

_MOST_MOTORS, _MOST_POLES, _MOST_POWER, _LEAST_SPEED = 200, 24, 1000, 100

Row = tuple[float, int, float]


def _motor(value: object) -> Row:
    def three(figures: list[float]) -> Row:
        if len(figures) == 3:
            power, poles, speed = figures
            if power <= _MOST_POWER and poles in range(2, _MOST_POLES + 1, 2) and speed >= _LEAST_SPEED:
                return power, int(poles), speed
        raise ValueError("a motor is its kW, its even number of poles and its rpm. Write it like [5.5, 4, 1440].")

    return fields.decimals(value, number(0.01, 100_000), three)


def _motors(value: object) -> tuple[Row, ...]:
    """up to 200 rows"""
    if not isinstance(value, list) or not value:
        raise ValueError("this is a list of motors. Write it like [[4, 4, 1440], [5.5, 4, 1440]].")
    motors = fields.each(_motor, fields.at_most(_MOST_MOTORS, value))
    for at, (power, poles, _) in enumerate(motors):
        if (power, poles) in (motor[:2] for motor in motors[:at]):
            raise Fault(at, f"the motor of {power:g} kW with {poles} poles is there twice. Keep one.")
    return tuple(sorted(motors))


Ratio = Annotated[float, PlainValidator(number(1.01, 10))]


class Assignment(BaseModel):
    efficiency: Annotated[float, PlainValidator(number(0.1, 1))] = described("share of the motor's power at the tool")
    poles: Annotated[int, PlainValidator(whole(2, _MOST_POLES))] = described("the motor's poles, unless told")
    usual_phi: Ratio = described("φ, where neither it nor the number of speeds is given")
    finer_phi: Ratio = described("φ, where the usual one gives too few speeds")
    least_steps: Annotated[int, PlainValidator(whole(2, 36))] = described("fewest speeds at the usual φ")
    motors: Annotated[tuple[Row, ...], PlainValidator(_motors)] = described(
        "each its kW, poles and rpm at full load; the built-in ones are the Y series, second-hand"
    )
