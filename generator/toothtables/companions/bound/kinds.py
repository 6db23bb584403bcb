"""The three kinds of box in which every gear of the middle shaft is bound."""

from enum import StrEnum

MAX_GEAR = 500
"""The largest gear that can be asked for."""


class Kind(StrEnum):
    CYLINDRICAL = "cylindrical"
    BEVEL = "bevel"
    NORTON = "norton"

    def gear_count(self, bound: int) -> int:
        """Each bound gear has two mates, or the whole cone has two sliding pinions, or two pinions and two idlers.

        >>> [kind.gear_count(4) for kind in Kind]
        [12, 6, 8]
        """
        return {Kind.CYLINDRICAL: 3 * bound, Kind.BEVEL: bound + 2, Kind.NORTON: bound + 4}[self]
