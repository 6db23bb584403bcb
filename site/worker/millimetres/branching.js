// The depth-first search of one tree, from the spindle back to the motor: branching.py.
"use strict";

const [DONE, FOUND, PAUSED] = [0, 1, 2];
const WORK_OF_A_PATH = 4;

/** Go back to the root. A drive passes if it is smaller than the limit, or of that size with no larger an error. */
function restart(tree, [limit, errorLimit]) {
  Object.assign(tree, { at: tree.stages.length - 2, leastCutOff: Infinity, limit, errorLimit });
  Object.assign(tree.stages.at(-2), { branchAt: -1, branch: null });
}

/** To the next drive that fits within the limit, or until the tree's `work` has spent the budget. */
function searchOn(tree, budget) {
  tree.work = 0;
  while (tree.work < budget) {
    const { at } = tree;
    const stage = tree.stages[at];
    stage.candidateAt += 1;
    if ((!stage.branch || stage.candidateAt >= stage.branch.end) && !nextBranch(tree, at)) {
      tree.at += 1; // backtrack
      if (at + 2 === tree.stages.length) return DONE;
      continue;
    }
    stage.candidate = stage.candidates[stage.candidateAt];
    if (
      keepsShaftClearance(tree, at) &&
      narrowWindows(tree, at) &&
      (at > 0 || wholeDrivePasses(tree)) &&
      stagesFit(tree, at)
    ) {
      if (at === 0) return FOUND;
      descendTo(tree, at - 1);
    }
  }
  return PAUSED;
}

/** To the stage before the one just chosen, past the branches that are too small to clear that one's driving gears. */
function descendTo(tree, at) {
  const stage = tree.stages[at];
  const following = tree.stages[at + 1];
  stage.downstreamSum = following.downstreamSum + following.branch.distance;
  stage.reduction = following.reduction / following.branch.lowestRatio;
  stage.mostTipRadius = stage.belt ? Infinity : tipRoom(tree, following, following.shaft + 1);
  stage.drivenShaftOutside = tree.shafts[following.shaft].outside;
  let tooSmall = -1;
  for (let largeEnough = stage.branches.count; largeEnough - tooSmall > 1 && !stage.belt;) {
    const middle = (tooSmall + largeEnough) >> 1;
    if (stage.branches.fields[middle * BRANCH_FIELDS + DISTANCE] < following.branch.drivingTipRadius) tooSmall = middle;
    else largeEnough = middle;
  }
  stage.branchAt = tooSmall;
  stage.branch = null;
  tree.at = at;
}

/** Choose the stage's next branch whose bound is within the limit. It is false when none is left. */
function nextBranch(tree, at) {
  const stage = tree.stages[at];
  const following = tree.stages[at + 1];
  const { branches, mostTipRadius, drivenShaftOutside, branchAt: start } = stage;
  const { fields, count } = branches;
  const bin = speedBin(stage.reduction);
  const allowance = tree.limit + ROUND_OFF - stage.downstreamSum;
  const late = stage.hasRulesWithNext && !following.backGear ? following.branch.lowestRatio / tree.reduceLate : 0;
  const leastRatio = Math.max(following.lower[0] / stage.mostInput, late);
  const mostRatio = following.upper[0] / stage.leastInput;
  let leastCutOff = Infinity;
  let number = start + 1;
  let found = false;
  for (; number < count && !found; number += 1) {
    const own = number * BRANCH_FIELDS;
    if (fields[own + DISTANCE] + stage.upstreamBound > allowance) {
      leastCutOff = Math.min(leastCutOff, fields[own + DISTANCE] + stage.upstreamBound);
      break;
    }
    if (fields[own + LOWEST_RATIO] < leastRatio || fields[own + LOWEST_RATIO] > mostRatio) continue;
    if (fields[own + FIRST_BIN] > bin || fields[own + LAST_BIN] < bin) continue;
    if (fields[own + DRIVEN_TIP_RADIUS] > mostTipRadius || fields[own + LARGEST_DRIVEN_SHAFT] < drivenShaftOutside)
      continue;
    const row = rowAt(stage, bin + fields[own + BIN_SHIFT]) | 0;
    const upstream = upstreamBoundAt(stage.bounds, row, fields[own + TIP_COLUMN] | 0, fields[own + RATIO_COLUMN] | 0);
    const bound = fields[own + DISTANCE] + upstream;
    if (bound <= allowance) {
      stage.branchAt = number;
      stage.branch = branches.at(number);
      stage.candidateAt = stage.branch.first;
      found = true;
    } else leastCutOff = Math.min(leastCutOff, bound);
  }
  tree.work += number - start;
  tree.leastCutOff = Math.min(tree.leastCutOff, stage.downstreamSum + leastCutOff);
  return found;
}

function keepsShaftClearance({ stages, shaftClearance }, at) {
  if (!stages[at].hasRulesWithNext) return true;
  const { sum, gears } = stages[at].candidate;
  const following = stages[at + 1];
  return (
    sum - gears[0] + shaftClearance <= following.candidate.sum && largestDrivingOf(following) + shaftClearance <= sum
  );
}

/** Work out the windows of a stage's driving shaft from those of its driven one. It is false when one is empty. */
function narrowWindows(tree, at) {
  const stage = tree.stages[at];
  const following = tree.stages[at + 1];
  const { ratios } = stage.candidate;
  for (let path = 0; path < stage.paths; path += 1) {
    tree.work += WORK_OF_A_PATH * stage.choices;
    let lower = path ? 0 : stage.leastInput;
    let upper = path ? Infinity : stage.mostInput;
    for (let choice = 0; choice < stage.choices; choice += 1) {
      lower = Math.max(lower, following.lower[path + choice * stage.paths] / ratios[choice]);
      upper = Math.min(upper, following.upper[path + choice * stage.paths] / ratios[choice]);
    }
    if (lower > upper) return false;
    stage.lower[path] = lower;
    stage.upper[path] = upper;
  }
  return true;
}

/** At a leaf: whether the drive has an input speed within its window, and passes the limit. */
function wholeDrivePasses(tree) {
  const { stages, pathRatios: ratios, aim, width } = tree;
  ratios[0] = 1;
  for (let at = 0; at < stages.length - 1; at += 1) {
    const { choices, paths, candidate } = stages[at];
    for (let choice = choices - 1; choice >= 0; choice -= 1) {
      for (let path = 0; path < paths; path += 1)
        ratios[path + choice * paths] = ratios[path] * candidate.ratios[choice];
    }
  }
  tree.work += WORK_OF_A_PATH * ratios.length;
  const speed = tree.hasNoMotor ? balancingInput(tree) : 1;
  if (speed < stages[0].lower[0] || speed > stages[0].upper[0]) return false;
  stages[0].lower[0] = stages[0].upper[0] = speed;
  let error = 0;
  for (let path = 0; path < ratios.length; path += 1) {
    error = Math.max(error, (100 * Math.abs(speed * ratios[path] - aim[path])) / width[path]);
  }
  const size = stages[0].downstreamSum + stages[0].branch.distance;
  return size <= tree.limit - ROUND_OFF || (size <= tree.limit + ROUND_OFF && error <= tree.errorLimit + ROUND_OFF);
}

/** The input with the least largest |error|: raise the reach until the two ranges furthest apart touch, and repeat. */
function balancingInput({ pathRatios: ratios, aim, width }) {
  for (let reach = 0; ;) {
    let [lower, upper, slow, fast] = [-Infinity, Infinity, 0, 0];
    for (let path = 0; path < ratios.length; path += 1) {
      const middle = aim[path] / ratios[path];
      const halfRange = (reach * width[path]) / ratios[path];
      if (middle - halfRange > lower) [lower, slow] = [middle - halfRange, path];
      if (middle + halfRange < upper) [upper, fast] = [middle + halfRange, path];
    }
    const gap = aim[slow] / ratios[slow] - aim[fast] / ratios[fast];
    const toTouch = gap / (width[slow] / ratios[slow] + width[fast] / ratios[fast]);
    if (toTouch <= reach) return lower;
    reach = toTouch;
  }
}
