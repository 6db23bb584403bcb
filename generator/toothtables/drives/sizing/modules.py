"""A stage's gears at a module, and the smallest module that serves it."""

from functools import cache, lru_cache

from toothtables.drives.loads import Loads, Pairs, centre_distance
from toothtables.kinematics.teeth import Pair
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.geometry import Mesh, mesh_of, shift_sum, split_shift
from toothtables.strength.rating import Load, Rater, Rating
from toothtables.strength.steel import Steel


class GearMaker:
    """Makes and rates gears in one steel. It remembers them, as the designs of one request have most in common."""

    def __init__(self, steel: Steel, assumed: Assumptions) -> None:
        self.steel, self.assumed = steel, assumed
        self.meshes, self._raters = cache(self._meshes), cache(self._all_raters)
        self._rater = cache(lambda mesh: Rater(mesh, steel, assumed))

    def _meshes(self, pairs: Pairs, module: float) -> tuple[Mesh, ...] | None:
        """Every pair on one centre distance: by profile shifts, or else in a second module. None if neither does it."""
        distance, assumed = centre_distance(pairs, module), self.assumed
        shifts = assumed.min_shift_sum, assumed.max_shift_sum
        meshes = []
        for pair in pairs:
            fitted = (_fitted(pair, each, distance, shifts) for each in (module, *reversed(assumed.modules)))
            if (mesh := next(filter(None, fitted), None)) is None:
                return None
            meshes.append(mesh)
        return tuple(meshes)

    def rate(self, mesh: Mesh, load: Load) -> Rating:
        return self._rater(mesh).rate(load)

    def serves(self, pairs: Pairs, module: float, loads: Loads) -> bool:
        raters = self._raters(pairs, module)
        return bool(raters) and all(raters[at].serves(load) for at, load in loads)

    def least_module(self, pairs: Pairs, loads: Loads) -> float | None:
        """Each is tried, since safety does not always rise with the module."""
        return next((module for module in self.assumed.modules if self.serves(pairs, module, loads)), None)

    def _all_raters(self, pairs: Pairs, module: float) -> tuple[Rater, ...]:
        meshes = self.meshes(pairs, module) or ()
        return tuple(map(self._rater, meshes)) if all(mesh.can_be_rated for mesh in meshes) else ()


@lru_cache(maxsize=65_536)
def _fitted(pair: Pair, module: float, distance: float, shifts: tuple[float, float]) -> Mesh | None:
    total, teeth = shift_sum(module, pair.tooth_sum, distance), (min(pair), max(pair))
    if total is None or not shifts[0] <= total <= shifts[1]:
        return None
    return mesh_of(module, teeth, split_shift(total, teeth))
