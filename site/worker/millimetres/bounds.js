// A stage's branches, and lower bounds on the sum of the centre distances up to its driven shaft: bounds.py.
"use strict";

const MOST_GAIN = 1.2;
const [WORK_OF_A_RATING, WORK_OF_A_BIN] = [24, 4];

/** Of a lowest ratio that slows a shaft by so many bins. The higher the ratio, the higher its column. */
const ratioColumnOf = (binShift) => Math.min(Math.max(COLUMNS / 2 - binShift, 0), COLUMNS - 1);

/** List a stage's branches by rising centre distance, and fill the bounds of its driven shaft. */
function addBranches(tree, at) {
  const [stage, following] = [tree.stages[at], tree.stages[at + 1]];
  const { candidates } = stage;
  const sameSlowestPair = (one, other) => one.sum === other.sum && one.gears[0] === other.gears[0];
  // From the bottom of a bin of the driven shaft to its top. The spindle's reduction is 1 exactly.
  const binRatio = at + 2 === tree.stages.length ? 1 : BIN_RATIO;
  for (let first = 0, end = 1; first < candidates.length; first = end, end += 1) {
    while (end < candidates.length && !stage.backGear && sameSlowestPair(candidates[first], candidates[end])) end += 1;
    addABranchForEachModule(tree, at, binRatio, first, end);
  }
  for (let bin = following.firstBin; bin <= following.lastBin; bin += 1) {
    const row = rowAt(following, bin);
    for (const first of [row, row + COLUMNS]) {
      for (let column = first + COLUMNS - 2; column >= first; column -= 1) {
        following.bounds[column] = Math.min(following.bounds[column], following.bounds[column + 1]);
      }
    }
    following.upstreamBound = Math.min(following.upstreamBound, following.bounds[row]);
  }
  stage.branches.sort();
}

/** The branches of some candidates that share their slowest pair. */
function addABranchForEachModule(tree, at, binRatio, first, end) {
  const stage = tree.stages[at];
  const following = tree.stages[at + 1];
  const { sum, gears, ratios } = stage.candidates[first];
  const lowestRatio = ratios[0];
  let largestDriving = sum;
  for (let own = first; own < end; own += 1) {
    largestDriving = Math.min(largestDriving, stage.candidates[own].gears[stage.fastestPair]);
  }
  const largestDriven = sum - gears[stage.backGear ? 1 : 0];
  const smallestDriven = stage.backGear ? largestDriven : sum - largestDriving;
  const binShift = speedBin(1 / lowestRatio);
  const reducesLate = at > 0 && tree.stages[at - 1].hasRulesWithNext && !stage.backGear;
  const ratioColumn = reducesLate ? ratioColumnOf(speedBin(tree.reduceLate / lowestRatio)) : 0;
  let strongFrom = following.lastBin + 1;
  for (let module = 0; module < stage.moduleCount; module += 1) {
    const size = stage.belt ? 0 : tree.strengths.modules[module].size;
    const own = stage.branches.draft();
    const { fields } = stage.branches;
    let firstBin = Math.max(following.firstBin, stage.firstBin - binShift - 1);
    let lastBin = Math.min(following.lastBin, stage.lastBin - binShift);
    if (!stage.belt) {
      const velocity = (Math.PI * size * largestDriving * stage.topSpeed) / (60000 * lowestRatio);
      lastBin = Math.min(lastBin, speedBin(Math.min(tree.maxVelocity / velocity, 1e9)));
      strongFrom = firstStrongBin(
        tree,
        stage,
        binRatio,
        stage.candidates[first],
        module,
        firstBin,
        lastBin,
        strongFrom,
      );
      firstBin = Math.max(firstBin, strongFrom);
    }
    fields[own + FIRST_CANDIDATE] = first;
    fields[own + END_CANDIDATE] = end;
    fields[own + MODULE] = module;
    fields[own + MODULE_SIZE] = size;
    fields[own + DISTANCE] = (size * sum) / 2;
    fields[own + LOWEST_RATIO] = lowestRatio;
    fields[own + BIN_SHIFT] = binShift;
    fields[own + DRIVING_TIP_RADIUS] = size * (largestDriving / 2 + ADDENDUM);
    fields[own + DRIVEN_TIP_RADIUS] = size * (largestDriven / 2 + ADDENDUM);
    fields[own + LARGEST_DRIVEN_SHAFT] = stage.belt ? Infinity : size * (smallestDriven - tree.teethForRim) + ROUND_OFF;
    fields[own + TIP_COLUMN] = Math.trunc(fields[own + DRIVING_TIP_RADIUS] / tree.columnWidth);
    fields[own + RATIO_COLUMN] = ratioColumn;
    fields[own + FIRST_BIN] = firstBin;
    fields[own + LAST_BIN] = lastBin;
    if (enterInBounds(tree, stage, following, binRatio, own)) stage.branches.count += 1;
  }
}

/** The lowest in which a branch may bear its load. It is taken to be strong enough wherever a smaller module is. */
function firstStrongBin(tree, stage, binRatio, { sum, gears, ratios }, module, bin, lastBin, ofASmallerModule) {
  while (bin < ofASmallerModule && bin <= lastBin) {
    const least = Math.exp(bin * LOG_BIN_RATIO) / ratios[0];
    let torque = stage.torque / (least * binRatio);
    let slowest = stage.slowest * least;
    let fastest = stage.fastest * (least * binRatio);
    let reserve = Infinity;
    for (let pair = 0; pair < (stage.backGear ? 2 : 1); pair += 1) {
      const driving = gears[pair];
      const ratio = driving / (sum - driving);
      const own = tree.strengths.logReserve(module, driving, sum - driving, torque, slowest, fastest, stage.hours);
      reserve = Math.min(reserve, own);
      torque = (torque * stage.efficiency) / ratio;
      slowest *= ratio;
      fastest *= ratio;
    }
    tree.work += WORK_OF_A_RATING;
    if (reserve >= -ROUND_OFF) return bin;
    bin += 1 + Math.trunc(Math.min(-reserve / (MOST_GAIN * LOG_BIN_RATIO), 1e4));
  }
  return ofASmallerModule;
}

/** Enter a drafted branch in each of its bins, from the fastest down to where its shafts leave it no rim. */
function enterInBounds(tree, stage, following, binRatio, at) {
  const { sizes, minClearance, columnWidth } = tree;
  const { fields } = stage.branches;
  const { bounds } = following;
  const size = fields[at + MODULE_SIZE];
  const lowestRatio = fields[at + LOWEST_RATIO];
  const distance = fields[at + DISTANCE];
  const binShift = fields[at + BIN_SHIFT] | 0;
  const tipColumn = fields[at + TIP_COLUMN] | 0;
  const ratioColumn = fields[at + RATIO_COLUMN] | 0;
  const firstBin = fields[at + FIRST_BIN] | 0;
  const lastBin = fields[at + LAST_BIN] | 0;
  const driving = stage.candidates[fields[at + FIRST_CANDIDATE] | 0].gears[0];
  const largestDrivingShaft = size * (driving - tree.teethForRim) + ROUND_OFF;
  const drivingFigure = stage.belt
    ? 0
    : sagFigure(tree, stage, size, (2000 * stage.torque * lowestRatio) / (size * driving));
  const drivenFigure = stage.backGear ? 0 : drivingFigure * stage.efficiency;
  const ownRatioColumn = COLUMNS + ratioColumnOf(binShift);
  let drivingSize = tree.shafts[stage.shaft].firstSize;
  let drivenSize = tree.shafts[following.shaft].firstSize;
  let bin = lastBin;
  let hasABound = false;
  let from = rowAt(stage, bin + binShift) | 0;
  let to = rowAt(following, bin) | 0;
  for (let reduction = Math.exp(bin * LOG_BIN_RATIO) * binRatio; bin >= firstBin; bin -= 1, reduction /= BIN_RATIO) {
    let column = COLUMNS - 1;
    drivenSize = thinnestShaft(sizes, drivenSize, following.mostTorque / reduction, drivenFigure / reduction);
    if (sizes[drivenSize].bore > fields[at + LARGEST_DRIVEN_SHAFT]) break;
    if (!stage.belt) {
      drivingSize = thinnestShaft(
        sizes,
        drivingSize,
        (stage.mostTorque * lowestRatio) / reduction,
        drivingFigure / reduction,
      );
      if (sizes[drivingSize].outside > largestDrivingShaft) break;
      column = Math.max(((distance - sizes[drivingSize].outside / 2 - minClearance + ROUND_OFF) / columnWidth) | 0, 0);
    }
    const bound = distance + upstreamBoundAt(stage.bounds, from, tipColumn, ratioColumn);
    if (bound < bounds[to + column]) bounds[to + column] = bound;
    if (bound < bounds[to + ownRatioColumn]) bounds[to + ownRatioColumn] = bound;
    hasABound ||= bound < Infinity;
    from -= ROW;
    to -= ROW;
  }
  tree.work += WORK_OF_A_BIN * (lastBin - bin + 1);
  fields[at + FIRST_BIN] = bin + 1;
  return hasABound;
}
