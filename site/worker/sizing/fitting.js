// Whether a drive's parts have room, and the modules with which they do: drives/sizing/fitting.py.
// A mounted stage is one at a module. By shaft, it has its `gears`, its `bendings`, and the `outsides` that they need.
"use strict";

const outsideOf = (shaft, stages) => Math.max(...stages.map(({ outsides }) => outsides.get(shaft) ?? 0));

/** Of each stage, the gear on each shaft whose rim has the least to spare. */
function rimsOf(stages) {
  const { min_rim } = SETTINGS.room;
  return stages.flatMap(({ gearing, gears }) =>
    [...gears].map(([shaft, own]) => {
      const gear = leastBy(own, ({ rootDiameter, module }) => [rootDiameter / 2 - min_rim * module]);
      const found = rimOf(gear.rootDiameter, outsideOf(shaft, stages));
      return { kind: "rim", stage: gearing.index, teeth: gear.teeth, shaft, found, allowed: min_rim * gear.module };
    }),
  );
}

/** Where two stages share a shaft, the gears that each has on it must pass the far shaft of the other. */
function clearancesOf(stages) {
  const [found, allowed] = [[], SETTINGS.room.min_clearance];
  for (const stage of stages) {
    for (const other of stages.filter((each) => each !== stage)) {
      const [{ shafts: first }, { shafts: last }] = [other.gearing.seats[0], other.gearing.seats.at(-1)];
      const [shared, shaft] = other.gearing.index > stage.gearing.index ? first : [last[1], last[0]];
      if (!stage.gears.has(shared)) continue;
      const { teeth, tipDiameter } = leastBy(stage.gears.get(shared), (gear) => [-gear.tipDiameter]);
      const gap = clearanceOf(tipDiameter, other.centreDistance, outsideOf(shaft, stages));
      found.push({ kind: "clearance", stage: stage.gearing.index, teeth, shaft, found: gap, allowed });
    }
  }
  return found;
}

/** The rims that are too thin, and then the gaps that are too narrow. */
function obstaclesOf(stages) {
  return [...rimsOf(stages), ...clearancesOf(stages)].filter(({ found, allowed }) => found < allowed - ROUND_OFF);
}

/**
 * The set that fits with the least sum of centre distances, and of equals the smaller modules from the motor on.
 *
 * `modules` has those that each stage may take, rising, and `mount` gives a stage at one of them, unless that does not
 * serve. Sets are built from the motor on, always going on with the one whose sum could be least. A stage can meet
 * only its neighbours, and theirs, in a rim or a clearance.
 */
function fittingModules(gearings, modules, mount) {
  const distances = gearings.map(({ pairs }, at) => modules[at].map((module) => centreDistanceOf(pairs, module)));
  const part = (picks) => [Math.round(1e9 * total(distances.map((own, at) => own[picks[at] ?? 0]))), ...picks];
  const [queue, met] = [new Set([part([0])]), new Set()];
  while (queue.size) {
    const next = leastBy([...queue], (key) => key);
    queue.delete(next);
    const [picks, last] = [next.slice(1), next.length - 2];
    if (picks[last] + 1 < modules[last].length) queue.add(part([...picks.slice(0, last), picks[last] + 1]));
    const near = [last - 2, last - 1, last].filter((at) => at >= 0).map((at) => mount(at, modules[at][picks[at]]));
    if (!near.at(-1) || obstaclesOf(near).length) continue;
    if (picks.length === gearings.length) return picks.map((pick, at) => modules[at][pick]);
    // Two parts that agree in all that the later stages can feel go on alike, and the first has the lesser sum.
    const felt = `${last} ${picks.slice(-2)}`;
    if (!met.has(felt)) queue.add(part([...picks, 0]));
    met.add(felt);
  }
  return undefined;
}
