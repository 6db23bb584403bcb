// Whether the stages chosen so far can fit, under every load at the easiest that their windows allow: fitting.py.
"use strict";

const LIGHT_LOAD = 0.75; // of a pair's largest torque so far
const WORK_OF_A_CASE = 12; // in each stage

const choiceOn = (stage, path) => Math.floor(path / stage.paths) % stage.choices;
const largestDrivingOf = (stage) => stage.candidate.gears[stage.fastestPair];

/** The largest radius on one of a chosen stage's shafts that clears the other. */
function tipRoom(tree, stage, shaft) {
  return stage.branch.distance - tree.shafts[shaft].outside / 2 - tree.minClearance + ROUND_OFF;
}

/** Of the stages from `first` on. It leaves each of their shafts with the least `outside` that it can have. */
function stagesFit(tree, first) {
  const { stages, shafts, cases } = tree;
  for (let at = stages[first].shaft; at < shafts.length; at += 1) {
    shafts[at].torque = shafts[at].sagFigure = 0;
    shafts[at].mostBore = Infinity;
  }
  for (let at = first; at < stages.length; at += 1) stages[at].torques.fill(0);
  tree.work += WORK_OF_A_CASE * cases.length * (stages.length - 1 - first);
  tree.fastestShaft = tree.fastestSpindle = 0;
  for (const path of cases) if (!followCase(tree, first, path)) return false;
  if (tree.fastestShaft > Math.max(tree.fastestMotor, tree.fastestSpindle) * (1 + SLACK)) return false;
  const firstWithGears = stages[first].belt ? first + 1 : first;
  return rimsHold(tree, firstWithGears) && clearancesHold(tree, firstWithGears);
}

/** Follow a case to the spindle, and note its torques and speeds; false where a pair fails. */
function followCase(tree, first, path) {
  const { stages, shafts } = tree;
  const count = stages.length - 1;
  let slowest = tree.speed * stages[first].lower[path % stages[first].paths];
  let fastest = tree.speed * stages[first].upper[path % stages[first].paths];
  let spindle = fastest;
  for (let at = first; at < count; at += 1) spindle *= stages[at].candidate.ratios[choiceOn(stages[at], path)];
  const power = tree.power * stages[first].powerShare * Math.min(spindle / tree.designSpeed, 1);
  let torque = (UNIT_TORQUE * power) / fastest;
  for (let at = first; at < count; at += 1) {
    const stage = stages[at];
    const choice = choiceOn(stage, path);
    const { sum, gears, ratios } = stage.candidate;
    for (let mesh = 0; mesh < (stage.backGear && choice === 0 ? 2 : 1); mesh += 1) {
      const shaft = shafts[stage.shaft + mesh];
      shaft.torque = Math.max(shaft.torque, torque);
      tree.fastestShaft = Math.max(tree.fastestShaft, slowest);
      if (stage.backGear && choice === 1) break; // the coupling
      if (!stage.belt && !pairServes(tree, stage, choice + mesh, torque, slowest, fastest)) return false;
      const ratio = stage.belt ? ratios[0] : gears[choice + mesh] / (sum - gears[choice + mesh]);
      torque = (torque * stage.efficiency) / ratio;
      slowest *= ratio;
      fastest *= ratio;
    }
  }
  shafts[shafts.length - 1].torque = Math.max(shafts[shafts.length - 1].torque, torque);
  tree.fastestSpindle = Math.max(tree.fastestSpindle, spindle);
  return true;
}

/** Whether a pair of a chosen stage may bear a load, clear of resonance and at a speed that the class allows. */
function pairServes({ strengths, maxVelocity }, stage, pair, torque, slowest, fastest) {
  const driving = stage.candidate.gears[pair];
  const driven = stage.candidate.sum - driving;
  const { module, size } = stage.branch;
  if ((Math.PI * size * driving * slowest) / 60000 > maxVelocity) return false;
  const dynamics = strengths.running(module, driving, driven, (torque * fastest) / slowest, slowest);
  if (dynamics.resonance > dynamics.resonanceLimit + ROUND_OFF) return false;
  if (torque <= LIGHT_LOAD * stage.torques[pair]) return true;
  stage.torques[pair] = Math.max(stage.torques[pair], torque);
  return strengths.logReserve(module, driving, driven, torque, slowest, fastest, stage.hours) >= -ROUND_OFF;
}

/** Give each shaft its first estimate, and see whether that leaves all its gears their rims. */
function rimsHold(tree, first) {
  const { stages, shafts } = tree;
  for (let at = first; at < stages.length - 1; at += 1) {
    const stage = stages[at];
    const { sum, gears } = stage.candidate;
    const { size } = stage.branch;
    for (let pair = 0; pair < stage.choices; pair += 1) {
      const driving = shafts[stage.shaft + (stage.backGear ? pair : 0)];
      const driven = shafts[stage.shaft + (stage.backGear ? pair : 0) + 1];
      const figure = sagFigure(tree, stage, size, (2000 * stage.torques[pair]) / (size * gears[pair]));
      driving.sagFigure = Math.max(driving.sagFigure, figure);
      driven.sagFigure = Math.max(driven.sagFigure, figure * stage.efficiency);
      driving.mostBore = Math.min(driving.mostBore, size * (gears[pair] - tree.teethForRim));
      driven.mostBore = Math.min(driven.mostBore, size * (sum - gears[pair] - tree.teethForRim));
    }
  }
  for (let at = stages[first].shaft; at < shafts.length; at += 1) {
    const shaft = shafts[at];
    const size = tree.sizes[thinnestShaft(tree.sizes, shaft.firstSize, shaft.torque, shaft.sagFigure)];
    shaft.outside = size.outside;
    if (size.bore > shaft.mostBore + ROUND_OFF) return false;
  }
  return true;
}

/** On the shaft between two stages, the gears of each must pass the far shaft of the other. */
function clearancesHold(tree, first) {
  const { stages } = tree;
  for (let at = first; at < stages.length - 2; at += 1) {
    const stage = stages[at];
    const following = stages[at + 1];
    const drivingTipRadius = following.branch.size * (largestDrivingOf(following) / 2 + ADDENDUM);
    if (drivingTipRadius > tipRoom(tree, stage, stage.shaft)) return false;
    if (stage.branch.drivenTipRadius > tipRoom(tree, following, following.shaft + 1)) return false;
  }
  return true;
}
