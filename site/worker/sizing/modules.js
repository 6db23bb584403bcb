// A stage's gears at a module, and whether they serve: drives/sizing/modules.py.
"use strict";

/** What a map has under a key, made first if need be. */
function remembered(map, key, make) {
  if (!map.has(key)) map.set(key, make());
  return map.get(key);
}

/** The tooth sum that sets a stage's centre distance: the commonest, and of equals the largest. */
function leadingSum(pairs) {
  const sums = pairs.map(total);
  return leastBy(sums, (sum) => [-sums.filter((other) => other === sum).length, -sum]);
}

const centreDistanceOf = (pairs, module) => (module * leadingSum(pairs)) / 2;

function fittedMesh(pair, module, distance) {
  const [shift, teeth] = [shiftSum(module, total(pair), distance), [Math.min(...pair), Math.max(...pair)]];
  const { min_shift_sum, max_shift_sum } = SETTINGS.sizing;
  return min_shift_sum <= shift && shift <= max_shift_sum ? meshOf(module, teeth, splitShift(shift, teeth)) : undefined;
}

/** Makes and rates gears in one steel. It remembers them, as the designs of one request have most in common. */
class GearMaker {
  constructor(steel) {
    Object.assign(this, { steel, made: new Map(), fitted: new Map(), raters: new Map() });
  }

  /** Every pair on one centre distance: by profile shifts, or else in a second module. Undefined if neither does it. */
  meshes(pairs, module) {
    return remembered(this.made, `${pairs} ${module}`, () => {
      const distance = centreDistanceOf(pairs, module);
      const fit = (pair, own) =>
        remembered(this.fitted, `${pair} ${own} ${distance}`, () => fittedMesh(pair, own, distance));
      const tried = [module, ...[...SETTINGS.sizing.modules].reverse()];
      const modules = pairs.map((pair) => tried.find((own) => fit(pair, own)));
      return modules.every(Boolean) ? pairs.map((pair, at) => fit(pair, modules[at])) : undefined;
    });
  }

  rater(mesh) {
    return remembered(this.raters, mesh, () => new Rater(mesh, this.steel));
  }

  serves(pairs, module, loads) {
    const meshes = this.meshes(pairs, module);
    if (!meshes?.every(({ canBeRated }) => canBeRated)) return false;
    return loads.every(([at, load]) => this.rater(meshes[at]).serves(load));
  }

  /** Each is tried, since safety does not always rise with the module. */
  leastModule(pairs, loads) {
    return SETTINGS.sizing.modules.find((module) => this.serves(pairs, module, loads));
  }
}
