// The plan of one class of drives: plan.py and laying.py, which define its words.
// A candidate is {sum, gears, ratios}, with its driving gears. A window is a range of ratios from the motor.
"use strict";

const [STEP, SLOTS, PLAY, WEAR] = [1.02, 512, 1e-9, 0.1];
const ROW = 2 * SLOTS; // those of the demand on tips, and then those of the demand on the lowest ratio
const LOG_STEP = Math.log(STEP);
const UNIT_TORQUE = 30000 / Math.PI;

const levelOf = (reduction) => Math.floor(Math.log(reduction) / LOG_STEP);

/** The first size of shaft, from this one on, that bears both. */
function leastShaft(sizes, size, torque, bending) {
  while (sizes[size].torque < torque || sizes[size].bending < bending) size += 1;
  return size;
}

/** F L³ / m for a stage's tangential force, with a bearing just beyond each of its ends. */
function bendingOf(plan, stage, module, force) {
  const span = stage.length * plan.faceWidth * module + 2 * plan.bearingOffset;
  return (force * span * span * span) / module;
}

/** The stages and the loads that all drives of one formula share. Its `cases` are paths, the heaviest first. */
function chainOf(request, works, question, formula, links) {
  const terms = pathTerms(request.run, formula);
  const nominal = selectionOf(request.run).map((term) => term.nominal);
  const fullFrom = request.sizing.design_speed ?? designSpeed(nominal[0], nominal.at(-1));
  const speed = request.motor ?? 1;
  const heavy = leastBy(upTo(terms.length), (path) => [Math.abs(question.aim[path] * speed - fullFrom)]);
  const apart = (path) => Math.abs(terms[path].step - terms[heavy].step);
  const cases = upTo(terms.length).sort((a, b) => apart(a) - apart(b));
  return { request, works, question, formula, terms, links, cases, speed, fullFrom };
}

/** One more than the drive has, for the spindle. */
function stagesOf({ request, works, question, links }) {
  const assumed = SETTINGS.sizing;
  const shapes = [...links.map(() => ({ pairs: 1 })), ...question.shapes, { pairs: 1 }];
  let [paths, shaft, powerLeft] = [1, 0, 1];
  return shapes.map(({ pairs: choices, backGear = false }, at) => {
    const belt = Boolean(request.belt) && at === 0;
    const pairs = backGear ? 1 : choices;
    const stage = {
      choices,
      paths,
      fastestPair: pairs - 1,
      belt,
      backGear,
      ruled: Boolean(question.rules) && at >= links.length && at < shapes.length - 2,
      shaft,
      length: stageLength(pairs, 1) / assumed.face_width,
      hours: assumed.life / choices,
      efficiency: belt ? assumed.belt_efficiency : assumed.mesh_efficiency,
      powerLeft,
      leastInput: 0,
      mostInput: 0,
      modules: belt ? 1 : works.strengths.modules.length,
      candidates: [],
      options: new Options(),
      // Its shaft, at a reduction of 1.
      mostTorque: 0,
      topSpeed: 0,
      torque: 0,
      slowest: 0,
      fastest: 0,
      firstLevel: 0,
      lastLevel: 0,
      before: null, // by level, with an empty one on each side, and then by slot
      leastBefore: at ? Infinity : 0,
      // What the walk has chosen here, by place and itself, and what the later stages come to.
      optionAt: -1,
      option: null,
      candidateAt: 0,
      candidate: null,
      after: 0,
      reduction: 1,
      mostTip: Infinity,
      leastBore: 0,
      lower: new Float64Array(paths),
      upper: new Float64Array(paths),
      torques: new Float64Array(choices),
    };
    [paths, shaft] = [paths * choices, shaft + 1 + backGear];
    powerLeft *= stage.efficiency ** (1 + backGear);
    return stage;
  });
}

/** Where the row of a level begins in a stage's `before`. */
const rowAt = (stage, level) => (level - stage.firstLevel + 1) * ROW;

/** The least that the stages before a shaft come to, from a row of its `before` or the next, under two demands. */
function leastBefore(before, row, tipsSlot, lowSlot) {
  const slower = Math.max(before[row + tipsSlot], before[row + SLOTS + lowSlot]);
  const faster = Math.max(before[row + ROW + tipsSlot], before[row + ROW + SLOTS + lowSlot]);
  return slower < faster ? slower : faster;
}

/** `lists` has each stage's candidates. It is undefined where no shaft speeds lead from the motor to the spindle. */
function layOut(chain, lists, windows, pace) {
  const [{ request, works, question }, { room, rules, sizing }] = [chain, SETTINGS];
  const stages = stagesOf(chain);
  const fastestMotor = request.motor && pace.held ? request.motor : Infinity;
  setLoads(chain, stages, windows);
  setLevels(chain, stages, lists, windows, Math.max(fastestMotor, chain.speed * Math.max(...windows.upper)));
  if (stages.some((stage) => stage.lastLevel < stage.firstLevel)) return undefined;
  for (const [at, stage] of stages.entries()) {
    stage.candidates = lists[at] ?? [];
    stage.before = new Float64Array(rowAt(stage, stage.lastLevel + 2)).fill(Infinity);
  }
  stages[0].before.fill(0, ROW, -ROW);
  Object.assign(stages.at(-1), { lower: Float64Array.from(windows.lower), upper: Float64Array.from(windows.upper) });
  const shafts = upTo(stages.at(-1).shaft + 1).map(() => ({
    firstSize: 0,
    torque: 0,
    bending: 0,
    bore: 0,
    outside: 0,
  }));
  shafts.at(-1).firstSize = works.firstSeat;
  const plan = {
    stages,
    shafts,
    sizes: works.sizes,
    strengths: works.strengths,
    cases: chain.cases,
    speed: chain.speed,
    power: request.sizing.power,
    aim: question.aim,
    width: question.width,
    scratch: new Float64Array(question.aim.length),
    designSpeed: chain.fullFrom,
    fastestMotor,
    maxVelocity: pace.maxVelocity * (1 + SLACK),
    balanced: !request.motor,
    faceWidth: sizing.face_width,
    bearingOffset: room.bearing_offset,
    bore: 2 * (DEDENDUM + room.min_rim),
    minClearance: room.min_clearance,
    reduceLate: rules.reduce_late * (1 + SLACK),
    shaftClearance: rules.shaft_clearance,
    slot: (works.strengths.modules.at(-1).size * (request.limits.max_sum / 2 + 1)) / SLOTS,
    // Where the walk stands.
    at: 0,
    work: 0,
    limit: Infinity,
    limitError: Infinity,
    beyond: Infinity,
    fastestShaft: 0,
    fastestSpindle: 0,
  };
  for (let at = 0; at < lists.length && stages[at].leastBefore < Infinity; at += 1) listOptions(plan, at);
  return plan;
}

/** A shaft's speed, at a reduction of 1, is that of the path that goes on from it through the lowest ratios. */
function setLoads({ request, cases, speed, fullFrom }, stages, { lower, upper }) {
  for (const stage of stages) {
    let heaviest = 0;
    for (const path of cases) {
      const [base, choice] = [path % stage.paths, Math.floor(path / stage.paths) % stage.choices];
      const [slowest, fastest] = [speed * lower[base], speed * upper[base]];
      const share = Math.min((base === path ? fastest : speed * lower[path]) / fullFrom, 1);
      const torque = (UNIT_TORQUE * stage.powerLeft * request.sizing.power * share) / fastest;
      if (choice === 0 && torque * slowest ** WEAR > heaviest) {
        heaviest = torque * slowest ** WEAR;
        Object.assign(stage, { torque, slowest, fastest });
      }
      stage.mostTorque = Math.max(stage.mostTorque, torque);
      if (choice === stage.fastestPair) stage.topSpeed = Math.max(stage.topSpeed, slowest);
    }
  }
}

/** A shaft's reduction is within the reach of the stages after it, and of those before it from the motor. */
function setLevels({ request }, stages, lists, { lower, upper }, fastest) {
  const extreme = (list, of) => list.reduce((low, { ratios }) => of(low, ratios[0]), list[0].ratios[0]);
  const lowest = lists.map((list) => extreme(list, Math.min) * (1 - SLACK));
  const highest = lists.map((list) => extreme(list, Math.max) * (1 + SLACK));
  let [least, most] = request.motor ? [1, 1] : [0, Infinity];
  for (const [at, stage] of stages.slice(0, -1).entries()) {
    [stage.leastInput, stage.mostInput] = [least, most];
    stage.firstLevel = levelOf(Math.max(1 / product(highest.slice(at)), least / upper[0]));
    stage.lastLevel = levelOf(Math.min(1 / product(lowest.slice(at)), most / lower[0], fastest / stage.topSpeed));
    [least, most] = [least * lowest[at], most * highest[at]];
  }
}
