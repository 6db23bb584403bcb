// Whether a drive's gears have room, and the sets of modules with which they may: drives/sizing/fitting.py.
// A mounted stage is one at a module. By shaft, it has its `gears`, its `bendings`, and the `outsides` that they need.
"use strict";

const MOST_PARTS = 20000; // of sets of modules that are looked at once the first set has been given

const holds = ({ found, allowed }) => found >= allowed - ROUND_OFF;

/** Each shaft's outside diameter by its first estimate. */
function firstOutsides(stages) {
  const outsides = new Map();
  for (const [shaft, outside] of stages.flatMap((stage) => [...stage.outsides])) {
    outsides.set(shaft, Math.max(outsides.get(shaft) ?? 0, outside));
  }
  return outsides;
}

/** Of each stage, the gear on each shaft whose rim has the least to spare. On the `spindle` it has a keyway. */
function rimsOf(stages, outsides, spindle) {
  const { min_rim } = SETTINGS.room;
  return stages.flatMap(({ gearing, gears }) =>
    [...gears].map(([shaft, own]) => {
      const gear = leastBy(own, ({ rootDiameter, module }) => [rootDiameter / 2 - min_rim * module]);
      const found = rimOf(gear.rootDiameter, shaft === spindle ? overKeyway(outsides.get(shaft)) : outsides.get(shaft));
      return { kind: "rim", stage: gearing.index, teeth: gear.teeth, shaft, found, allowed: min_rim * gear.module };
    }),
  );
}

/** Where two stages share a shaft, the `carrier`, the gears that each has on it must pass the far shaft of the other. */
function clearancesOf(stages, outsides) {
  const [found, allowed] = [[], SETTINGS.room.min_clearance];
  for (const stage of stages) {
    for (const other of stages.filter((each) => each !== stage)) {
      const [{ shafts: first }, { shafts: last }] = [other.gearing.seats[0], other.gearing.seats.at(-1)];
      const [carrier, shaft] = other.gearing.index > stage.gearing.index ? first : [last[1], last[0]];
      if (!stage.gears.has(carrier)) continue;
      const { teeth, tipDiameter } = leastBy(stage.gears.get(carrier), (gear) => [-gear.tipDiameter]);
      const gap = clearanceOf(tipDiameter, other.centreDistance, outsides.get(shaft));
      found.push({ kind: "clearance", stage: stage.gearing.index, teeth, carrier, shaft, found: gap, allowed });
    }
  }
  return found;
}

/**
 * The sets of modules that `mayFit`, by rising sum of centre distances up to `mostSum()`, as mounted stages.
 *
 * `modules` has those that each stage may take, rising, and `mount` gives a stage at one of them, unless that does not
 * serve. Sets are built from the motor on, always going on with the one whose sum could be least. A stage can meet
 * only its neighbours, and theirs, in a rim or a clearance.
 */
function* moduleSets(gearings, modules, mount, mayFit, mostSum) {
  const distances = gearings.map(({ pairs }, at) => modules[at].map((module) => centreDistanceOf(pairs, module)));
  const queue = []; // the least stands last
  function push(picks) {
    const part = [roundedTo(total(distances.map((own, at) => own[picks[at] ?? 0])), 9), ...picks];
    queue.splice(queue.findLastIndex((other) => compare(other, part) > 0) + 1, 0, part);
  }
  // Parts that agree in all that later stages meet go on alike, so all but the first wait until a set is given.
  const [met, waiting] = [new Set(), []];
  let partsLeft = Infinity;
  for (push([0]); queue.length && queue.at(-1)[0] <= mostSum() && (partsLeft -= 1);) {
    const picks = queue.pop().slice(1);
    const last = picks.length - 1;
    if (picks[last] + 1 < modules[last].length) push([...picks.slice(0, last), picks[last] + 1]);
    const stages = picks.map((pick, at) => mount(at, modules[at][pick]));
    if (!stages[last] || !mayFit(stages.slice(-3))) continue;
    const ends = `${last} ${picks.slice(-2)}`;
    if (picks.length === gearings.length) {
      yield stages;
      partsLeft = Math.min(partsLeft, MOST_PARTS);
      waiting.splice(0).forEach(push);
    } else if (met.has(ends) && partsLeft === Infinity) waiting.push([...picks, 0]);
    else push([...picks, 0]);
    met.add(ends);
  }
}
