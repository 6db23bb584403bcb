// What every drive of a request is made from: modules, gears of known strength, and sizes of shaft.
"use strict";

const SEATS = 200;
const stockByRequest = new WeakMap();

const stockFor = (request) => remembered(stockByRequest, request, () => newStock(request));

/** A size of shaft has its gears' bore, and the most torque and `sagFigure` that it bears. `noShaft` ends a list. */
function newStock({ sizing, limits, run }) {
  const { room } = SETTINGS;
  const borne = (core) => ((core + ROUND_OFF) / shaftDiameter(1)) ** 3;
  const noShaft = { outside: Infinity, bore: Infinity, torque: Infinity, sagFigure: Infinity };

  /** By bisection, since a works may round the torsion diameter to a series of its own first. */
  function splineTorque(core) {
    let [bears, fails] = [0, 2 * borne(core)];
    for (let turn = 0; turn < 50; turn += 1) {
      const middle = (bears + fails) / 2;
      [bears, fails] = torsionCore(middle) <= core + ROUND_OFF ? [middle, fails] : [bears, middle];
    }
    return fails;
  }

  const splines = room.splines.map((spline) => ({
    outside: spline[1],
    bore: spline[1],
    torque: splineTorque(spline[0]),
    sagFigure: (room.max_sag * (1 + ROUND_OFF) * COS) / deflection(1, 0.5, 0.5, 1, spline),
  }));
  const spindle = sizing.spindle ?? room.spindle;
  let seats = splines;
  if (typeof spindle === "number") seats = [{ ...noShaft, outside: spindle, bore: overKeyway(spindle) }];
  else if (spindle !== "shaft") {
    const least = spindleSeat(sizing.power, selectionOf(run).at(-1).nominal, 0);
    const outsides = upTo(SEATS).map((at) => least + at * room.seat_step);
    seats = outsides.map((outside) => ({ ...noShaft, outside, bore: overKeyway(outside), torque: borne(outside) }));
  }
  const modules = SETTINGS.sizing.modules.filter((module) => module >= leastModule(sizing.power));
  return {
    strengths: new Strengths(steelNamed(sizing.steel), limits, modules),
    sizes: [...splines, noShaft, ...seats, noShaft],
    firstSeat: splines.length + 1,
  };
}
