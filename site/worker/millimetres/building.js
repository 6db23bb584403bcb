// Building the tree of one class of drives: building.py.
"use strict";

/** One more than the drive has, for the spindle. */
function stagesOf({ request, stock, question, links }) {
  const assumed = SETTINGS.sizing;
  const shapes = [...links.map(() => ({ pairs: 1 })), ...question.shapes, { pairs: 1 }];
  let [paths, shaft, powerShare] = [1, 0, 1];
  return shapes.map(({ pairs: choices, backGear = false }, at) => {
    const belt = Boolean(request.belt) && at === 0;
    const pairs = backGear ? 1 : choices;
    const stage = {
      choices,
      paths,
      fastestPair: pairs - 1,
      belt,
      backGear,
      hasRulesWithNext: Boolean(question.rules) && at >= links.length && at < shapes.length - 2,
      shaft,
      length: stageLength(pairs, 1) / assumed.face_width,
      hours: assumed.life / choices,
      efficiency: belt ? assumed.belt_efficiency : assumed.mesh_efficiency,
      powerShare,
      leastInput: 0,
      mostInput: 0,
      moduleCount: belt ? 1 : stock.strengths.modules.length,
      candidates: [],
      branches: new Branches(),
      // Its driving shaft, at a reduction of 1.
      mostTorque: 0,
      topSpeed: 0,
      torque: 0,
      slowest: 0,
      fastest: 0,
      firstBin: 0,
      lastBin: 0,
      bounds: null, // a row for each speed bin, and an infinite one on each side
      upstreamBound: at ? Infinity : 0,
      // The node in hand: what is chosen here, and what the later stages ask of it.
      branchAt: -1,
      branch: null,
      candidateAt: 0,
      candidate: null,
      downstreamSum: 0,
      reduction: 1,
      mostTipRadius: Infinity,
      drivenShaftOutside: 0,
      lower: new Float64Array(paths),
      upper: new Float64Array(paths),
      torques: new Float64Array(choices),
    };
    [paths, shaft] = [paths * choices, shaft + 1 + backGear];
    powerShare *= stage.efficiency ** (1 + backGear);
    return stage;
  });
}

/** `lists` has each stage's candidates. It is undefined where no shaft speeds lead from the motor to the spindle. */
function buildTree(problem, lists, windows, speedLimits) {
  const [{ request, stock, question }, { room, rules, sizing }] = [problem, SETTINGS];
  const stages = stagesOf(problem);
  const fastestMotor = request.motor && speedLimits.onShafts ? request.motor : Infinity;
  setLoads(problem, stages, windows);
  setSpeedBins(problem, stages, lists, windows, Math.max(fastestMotor, problem.speed * Math.max(...windows.upper)));
  if (stages.some((stage) => stage.lastBin < stage.firstBin)) return undefined;
  for (const [at, stage] of stages.entries()) {
    stage.candidates = lists[at] ?? [];
    stage.bounds = new Float64Array(rowAt(stage, stage.lastBin + 2)).fill(Infinity);
  }
  stages[0].bounds.fill(0, ROW, -ROW);
  Object.assign(stages.at(-1), { lower: Float64Array.from(windows.lower), upper: Float64Array.from(windows.upper) });
  const shafts = upTo(stages.at(-1).shaft + 1).map(() => ({
    firstSize: 0,
    torque: 0,
    sagFigure: 0,
    mostBore: 0,
    outside: 0,
  }));
  shafts.at(-1).firstSize = stock.firstSeat;
  const tree = {
    stages,
    shafts,
    sizes: stock.sizes,
    strengths: stock.strengths,
    cases: problem.cases,
    speed: problem.speed,
    power: request.sizing.power,
    aim: question.aim,
    width: question.width,
    pathRatios: new Float64Array(question.aim.length),
    designSpeed: problem.designSpeed,
    fastestMotor,
    maxVelocity: speedLimits.pitchLine * (1 + SLACK),
    hasNoMotor: !request.motor,
    faceWidth: sizing.face_width,
    bearingOffset: room.bearing_offset,
    teethForRim: 2 * (DEDENDUM + room.min_rim),
    minClearance: room.min_clearance,
    reduceLate: rules.reduce_late * (1 + SLACK),
    shaftClearance: rules.shaft_clearance,
    columnWidth: (stock.strengths.modules.at(-1).size * (request.limits.max_sum / 2 + 1)) / COLUMNS,
    // Where the search stands.
    at: 0,
    work: 0,
    limit: Infinity,
    errorLimit: Infinity,
    leastCutOff: Infinity,
    fastestShaft: 0,
    fastestSpindle: 0,
  };
  for (let at = 0; at < lists.length && stages[at].upstreamBound < Infinity; at += 1) addBranches(tree, at);
  return tree;
}

/** A shaft's speed, at a reduction of 1, is that of the path that goes on from it through the lowest ratios. */
function setLoads({ request, cases, speed, designSpeed }, stages, { lower, upper }) {
  for (const stage of stages) {
    let hardest = 0;
    for (const path of cases) {
      const [upToIt, choice] = [path % stage.paths, Math.floor(path / stage.paths) % stage.choices];
      const [slowest, fastest] = [speed * lower[upToIt], speed * upper[upToIt]];
      const share = Math.min((upToIt === path ? fastest : speed * lower[path]) / designSpeed, 1);
      const torque = (UNIT_TORQUE * stage.powerShare * request.sizing.power * share) / fastest;
      // Speed counts a little, as it adds cycles. Any load would give a true bound, and the hardest gives the best.
      if (choice === 0 && torque * slowest ** 0.1 > hardest) {
        hardest = torque * slowest ** 0.1;
        Object.assign(stage, { torque, slowest, fastest });
      }
      stage.mostTorque = Math.max(stage.mostTorque, torque);
      if (choice === stage.fastestPair) stage.topSpeed = Math.max(stage.topSpeed, slowest);
    }
  }
}

/** A shaft's reduction is within the reach of the stages after it, and of those before it from the motor. */
function setSpeedBins({ request }, stages, lists, { lower, upper }, fastest) {
  const extreme = (list, of) => list.reduce((low, { ratios }) => of(low, ratios[0]), list[0].ratios[0]);
  const lowest = lists.map((list) => extreme(list, Math.min) * (1 - SLACK));
  const highest = lists.map((list) => extreme(list, Math.max) * (1 + SLACK));
  let [least, most] = request.motor ? [1, 1] : [0, Infinity];
  for (const [at, stage] of stages.slice(0, -1).entries()) {
    [stage.leastInput, stage.mostInput] = [least, most];
    stage.firstBin = speedBin(Math.max(1 / product(highest.slice(at)), least / upper[0]));
    stage.lastBin = speedBin(Math.min(1 / product(lowest.slice(at)), most / lower[0], fastest / stage.topSpeed));
    [least, most] = [least * lowest[at], most * highest[at]];
  }
}
