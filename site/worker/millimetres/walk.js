// Branch and bound over the stages, from the spindle back to the motor: walk.py.
"use strict";

const [DONE, FOUND, PAUSED] = [0, 1, 2];

function startWalk(plan, [limit, limitError]) {
  Object.assign(plan, { at: plan.stages.length - 2, beyond: Infinity, limit, limitError });
  Object.assign(plan.stages.at(-2), { optionAt: -1, option: null });
}

/** Go on to the next drive that fits within the limit, or pause after so much `work` of the plan. */
function goOn(plan, mostWork) {
  plan.work = 0;
  while (plan.work < mostWork) {
    const { at } = plan;
    const stage = plan.stages[at];
    stage.candidateAt += 1;
    if ((!stage.option || stage.candidateAt >= stage.option.end) && !nextOption(plan, at)) {
      plan.at += 1;
      if (at + 2 === plan.stages.length) return DONE;
      continue;
    }
    stage.candidate = stage.candidates[stage.candidateAt];
    if (keepsRule4(plan, at) && foldStage(plan, at) && (at > 0 || accurateEnough(plan)) && stagesFit(plan, at)) {
      if (at === 0) return FOUND;
      openStage(plan, at - 1);
    }
  }
  return PAUSED;
}

/** Step back to a stage, and pass over the options that are too small to clear the next stage's driving gears. */
function openStage(plan, at) {
  const stage = plan.stages[at];
  const after = plan.stages[at + 1];
  stage.after = after.after + after.option.distance;
  stage.reduction = after.reduction / after.option.low;
  stage.mostTip = stage.belt ? Infinity : roomBeside(plan, after, after.shaft + 1);
  stage.leastBore = plan.shafts[after.shaft].outside;
  let below = -1;
  for (let above = stage.options.count; above - below > 1 && !stage.belt;) {
    const middle = (below + above) >> 1;
    if (stage.options.fields[middle * OPTION_FIELDS + DISTANCE] < after.option.drivingTip) below = middle;
    else above = middle;
  }
  stage.optionAt = below;
  stage.option = null;
  plan.at = at;
}

/** Choose the stage's next option that may lead to a drive within the limit; false when none is left. */
function nextOption(plan, at) {
  const stage = plan.stages[at];
  const after = plan.stages[at + 1];
  const { options, mostTip, leastBore, optionAt: start } = stage;
  const { fields, count } = options;
  const level = levelOf(stage.reduction);
  const spare = plan.limit + PLAY - stage.after;
  const late = stage.ruled && !after.backGear ? after.option.low / plan.reduceLate : 0;
  const leastLow = Math.max(after.lower[0] / stage.mostInput, late);
  const mostLow = after.upper[0] / stage.leastInput;
  let beyond = Infinity;
  let number = start + 1;
  let found = false;
  for (; number < count && !found; number += 1) {
    const own = number * OPTION_FIELDS;
    if (fields[own + DISTANCE] + stage.leastBefore > spare) {
      beyond = Math.min(beyond, fields[own + DISTANCE] + stage.leastBefore);
      break;
    }
    if (fields[own + LOW] < leastLow || fields[own + LOW] > mostLow) continue;
    if (fields[own + FIRST_LEVEL] > level || fields[own + LAST_LEVEL] < level) continue;
    if (fields[own + DRIVEN_TIP] > mostTip || fields[own + DRIVEN_BORE] < leastBore) continue;
    const row = rowAt(stage, level + fields[own + SHIFT]) | 0;
    const before = leastBefore(stage.before, row, fields[own + TIPS_SLOT] | 0, fields[own + LOW_SLOT] | 0);
    const least = fields[own + DISTANCE] + before;
    if (least <= spare) {
      stage.optionAt = number;
      stage.option = options.at(number);
      stage.candidateAt = stage.option.first;
      found = true;
    } else beyond = Math.min(beyond, least);
  }
  plan.work += number - start;
  plan.beyond = Math.min(plan.beyond, stage.after + beyond);
  return found;
}

function keepsRule4({ stages, shaftClearance }, at) {
  if (!stages[at].ruled) return true;
  const { sum, gears } = stages[at].candidate;
  const after = stages[at + 1];
  return sum - gears[0] + shaftClearance <= after.candidate.sum && largestDrivingOf(after) + shaftClearance <= sum;
}

/** Make the windows of a stage's shaft; false when one is empty. */
function foldStage(plan, at) {
  const stage = plan.stages[at];
  const after = plan.stages[at + 1];
  const { ratios } = stage.candidate;
  for (let path = 0; path < stage.paths; path += 1) {
    plan.work += 4 * stage.choices;
    let lower = path ? 0 : stage.leastInput;
    let upper = path ? Infinity : stage.mostInput;
    for (let choice = 0; choice < stage.choices; choice += 1) {
      lower = Math.max(lower, after.lower[path + choice * stage.paths] / ratios[choice]);
      upper = Math.min(upper, after.upper[path + choice * stage.paths] / ratios[choice]);
    }
    if (lower > upper) return false;
    stage.lower[path] = lower;
    stage.upper[path] = upper;
  }
  return true;
}

/** Settle a whole drive's input and its error. On the limit itself, it must be as accurate as the best so far. */
function accurateEnough(plan) {
  const { stages, scratch: ratios, aim, width } = plan;
  ratios[0] = 1;
  for (let at = 0; at < stages.length - 1; at += 1) {
    const { choices, paths, candidate } = stages[at];
    for (let choice = choices - 1; choice >= 0; choice -= 1) {
      for (let path = 0; path < paths; path += 1)
        ratios[path + choice * paths] = ratios[path] * candidate.ratios[choice];
    }
  }
  plan.work += 4 * ratios.length;
  const speed = plan.balanced ? balancingInput(plan) : 1;
  if (speed < stages[0].lower[0] || speed > stages[0].upper[0]) return false;
  stages[0].lower[0] = stages[0].upper[0] = speed;
  let error = 0;
  for (let path = 0; path < ratios.length; path += 1) {
    error = Math.max(error, (100 * Math.abs(speed * ratios[path] - aim[path])) / width[path]);
  }
  return stages[0].after + stages[0].option.distance <= plan.limit + (error <= plan.limitError + PLAY ? PLAY : -PLAY);
}

/** Widen the windows until the two that are furthest apart touch, and repeat until all share an input. */
function balancingInput({ scratch: ratios, aim, width }) {
  for (let half = 0; ;) {
    let [lower, upper, slow, fast] = [-Infinity, Infinity, 0, 0];
    for (let path = 0; path < ratios.length; path += 1) {
      const middle = aim[path] / ratios[path];
      const reach = (half * width[path]) / ratios[path];
      if (middle - reach > lower) [lower, slow] = [middle - reach, path];
      if (middle + reach < upper) [upper, fast] = [middle + reach, path];
    }
    const gap = aim[slow] / ratios[slow] - aim[fast] / ratios[fast];
    const touching = gap / (width[slow] / ratios[slow] + width[fast] / ratios[fast]);
    if (touching <= half) return lower;
    half = touching;
  }
}
