// Whether the stages chosen so far can fit, under every load at the easiest that their windows allow: fitting.py.
"use strict";

const LIGHT = 0.75;
const A_CASE = 12; // of work, in each stage

const choiceOn = (stage, path) => Math.floor(path / stage.paths) % stage.choices;
const largestDrivingOf = (stage) => stage.candidate.gears[stage.fastestPair];

/** The largest radius on one of a chosen stage's shafts that clears the other. */
function roomBeside(plan, stage, shaft) {
  return stage.option.distance - plan.shafts[shaft].outside / 2 - plan.minClearance + PLAY;
}

/** Of the stages from `first` on. It leaves each of their shafts with the least `outside` that it can have. */
function stagesFit(plan, first) {
  const { stages, shafts, cases } = plan;
  for (let at = stages[first].shaft; at < shafts.length; at += 1) {
    shafts[at].torque = shafts[at].bending = 0;
    shafts[at].bore = Infinity;
  }
  for (let at = first; at < stages.length; at += 1) stages[at].torques.fill(0);
  plan.work += A_CASE * cases.length * (stages.length - 1 - first);
  plan.fastestShaft = plan.fastestSpindle = 0;
  for (const path of cases) if (!runCase(plan, first, path)) return false;
  return plan.fastestShaft <= Math.max(plan.fastestMotor, plan.fastestSpindle) * (1 + SLACK) && hasRoom(plan, first);
}

/** Follow a case to the spindle, and note its torques and speeds; false where a pair fails. */
function runCase(plan, first, path) {
  const { stages, shafts } = plan;
  const count = stages.length - 1;
  let slowest = plan.speed * stages[first].lower[path % stages[first].paths];
  let fastest = plan.speed * stages[first].upper[path % stages[first].paths];
  let spindle = fastest;
  for (let at = first; at < count; at += 1) spindle *= stages[at].candidate.ratios[choiceOn(stages[at], path)];
  const power = plan.power * stages[first].powerLeft * Math.min(spindle / plan.designSpeed, 1);
  let torque = (UNIT_TORQUE * power) / fastest;
  for (let at = first; at < count; at += 1) {
    const stage = stages[at];
    const choice = choiceOn(stage, path);
    const { sum, gears, ratios } = stage.candidate;
    for (let mesh = 0; mesh < (stage.backGear && choice === 0 ? 2 : 1); mesh += 1) {
      const shaft = shafts[stage.shaft + mesh];
      shaft.torque = Math.max(shaft.torque, torque);
      plan.fastestShaft = Math.max(plan.fastestShaft, slowest);
      if (stage.backGear && choice === 1) break; // the coupling
      if (!stage.belt && !pairServes(plan, stage, choice + mesh, torque, slowest, fastest)) return false;
      const ratio = stage.belt ? ratios[0] : gears[choice + mesh] / (sum - gears[choice + mesh]);
      torque = (torque * stage.efficiency) / ratio;
      slowest *= ratio;
      fastest *= ratio;
    }
  }
  shafts[shafts.length - 1].torque = Math.max(shafts[shafts.length - 1].torque, torque);
  plan.fastestSpindle = Math.max(plan.fastestSpindle, spindle);
  return true;
}

/** Whether a pair of a chosen stage may bear a load, clear of resonance and at a speed that the class allows. */
function pairServes({ strengths, maxVelocity }, stage, pair, torque, slowest, fastest) {
  const driving = stage.candidate.gears[pair];
  const driven = stage.candidate.sum - driving;
  const { module, size } = stage.option;
  if ((Math.PI * size * driving * slowest) / 60000 > maxVelocity) return false;
  const shaken = strengths.running(module, driving, driven, (torque * fastest) / slowest, slowest);
  if (shaken.resonance > shaken.resonanceLimit + PLAY) return false;
  if (torque <= LIGHT * stage.torques[pair]) return true;
  stage.torques[pair] = Math.max(stage.torques[pair], torque);
  return strengths.logReserve(module, driving, driven, torque, slowest, fastest, stage.hours) >= -PLAY;
}

/** Whether every shaft is within the bores of its gears, and clear of the gears of the stages beside its own. */
function hasRoom(plan, first) {
  const { stages, shafts } = plan;
  const gearsFrom = stages[first].belt ? first + 1 : first;
  for (let at = gearsFrom; at < stages.length - 1; at += 1) {
    const stage = stages[at];
    const { sum, gears } = stage.candidate;
    const { size } = stage.option;
    for (let pair = 0; pair < stage.choices; pair += 1) {
      const own = shafts[stage.shaft + (stage.backGear ? pair : 0)];
      const driven = shafts[stage.shaft + (stage.backGear ? pair : 0) + 1];
      const bending = bendingOf(plan, stage, size, (2000 * stage.torques[pair]) / (size * gears[pair]));
      own.bending = Math.max(own.bending, bending);
      driven.bending = Math.max(driven.bending, bending * stage.efficiency);
      own.bore = Math.min(own.bore, size * (gears[pair] - plan.bore));
      driven.bore = Math.min(driven.bore, size * (sum - gears[pair] - plan.bore));
    }
  }
  for (let at = stages[gearsFrom].shaft; at < shafts.length; at += 1) {
    const shaft = shafts[at];
    const size = plan.sizes[leastShaft(plan.sizes, shaft.firstSize, shaft.torque, shaft.bending)];
    shaft.outside = size.outside;
    if (size.bore > shaft.bore + PLAY) return false;
  }
  for (let at = gearsFrom; at < stages.length - 2; at += 1) {
    const stage = stages[at];
    const after = stages[at + 1];
    const drivingTip = after.option.size * (largestDrivingOf(after) / 2 + ADDENDUM);
    if (drivingTip > roomBeside(plan, stage, stage.shaft)) return false;
    if (stage.option.drivenTip > roomBeside(plan, after, after.shaft + 1)) return false;
  }
  return true;
}
