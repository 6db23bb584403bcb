// A stage's options, and the least that the stages before a shaft can come to: bounds.py.
"use strict";

const MOST_GAIN = 1.2;
const [A_RATING, A_LEVEL] = [24, 4]; // of work

/** The higher a lowest ratio, the higher its slot. */
const lowSlotOf = (shift) => Math.min(Math.max(SLOTS / 2 - shift, 0), SLOTS - 1);

/** List a stage's options by rising centre distance, and fill `before` for the shaft that it drives. */
function listOptions(plan, at) {
  const [stage, after] = [plan.stages[at], plan.stages[at + 1]];
  const { candidates } = stage;
  const alike = (one, other) => one.sum === other.sum && one.gears[0] === other.gears[0];
  // How far above its level the reduction of the driven shaft may lie. The spindle's is 1 exactly.
  const spread = at + 2 === plan.stages.length ? 1 : STEP;
  for (let first = 0, end = 1; first < candidates.length; first = end, end += 1) {
    while (end < candidates.length && !stage.backGear && alike(candidates[first], candidates[end])) end += 1;
    listModules(plan, at, spread, first, end);
  }
  for (let level = after.firstLevel; level <= after.lastLevel; level += 1) {
    const row = rowAt(after, level);
    for (const first of [row, row + SLOTS]) {
      for (let slot = first + SLOTS - 2; slot >= first; slot -= 1) {
        after.before[slot] = Math.min(after.before[slot], after.before[slot + 1]);
      }
    }
    after.leastBefore = Math.min(after.leastBefore, after.before[row]);
  }
  stage.options.sort();
}

/** The options of some candidates that share their slowest pair. */
function listModules(plan, at, spread, first, end) {
  const stage = plan.stages[at];
  const after = plan.stages[at + 1];
  const { sum, gears, ratios } = stage.candidates[first];
  const low = ratios[0];
  let largestDriving = sum;
  for (let own = first; own < end; own += 1) {
    largestDriving = Math.min(largestDriving, stage.candidates[own].gears[stage.fastestPair]);
  }
  const largestDriven = sum - gears[stage.backGear ? 1 : 0];
  const smallestDriven = stage.backGear ? largestDriven : sum - largestDriving;
  const shift = levelOf(1 / low);
  const reducesLate = at > 0 && plan.stages[at - 1].ruled && !stage.backGear;
  const lowSlot = reducesLate ? lowSlotOf(levelOf(plan.reduceLate / low)) : 0;
  let serving = after.lastLevel + 1;
  for (let module = 0; module < stage.modules; module += 1) {
    const size = stage.belt ? 0 : plan.strengths.modules[module].size;
    const own = stage.options.next();
    const { fields } = stage.options;
    let firstLevel = Math.max(after.firstLevel, stage.firstLevel - shift - 1);
    let lastLevel = Math.min(after.lastLevel, stage.lastLevel - shift);
    if (!stage.belt) {
      const velocity = (Math.PI * size * largestDriving * stage.topSpeed) / (60000 * low);
      lastLevel = Math.min(lastLevel, levelOf(Math.min(plan.maxVelocity / velocity, 1e9)));
      serving = firstServing(plan, stage, spread, stage.candidates[first], module, firstLevel, lastLevel, serving);
      firstLevel = Math.max(firstLevel, serving);
    }
    fields[own + FIRST] = first;
    fields[own + END] = end;
    fields[own + MODULE] = module;
    fields[own + SIZE] = size;
    fields[own + DISTANCE] = (size * sum) / 2;
    fields[own + LOW] = low;
    fields[own + SHIFT] = shift;
    fields[own + DRIVING_TIP] = size * (largestDriving / 2 + ADDENDUM);
    fields[own + DRIVEN_TIP] = size * (largestDriven / 2 + ADDENDUM);
    fields[own + DRIVEN_BORE] = stage.belt ? Infinity : size * (smallestDriven - plan.bore) + PLAY;
    fields[own + TIPS_SLOT] = Math.trunc(fields[own + DRIVING_TIP] / plan.slot);
    fields[own + LOW_SLOT] = lowSlot;
    fields[own + FIRST_LEVEL] = firstLevel;
    fields[own + LAST_LEVEL] = lastLevel;
    if (offerOption(plan, stage, after, spread, own)) stage.options.count += 1;
  }
}

/** The lowest level at which an option may serve. To grant it those of a smaller module loses nothing. */
function firstServing(plan, stage, spread, { sum, gears, ratios }, module, level, lastLevel, granted) {
  while (level < granted && level <= lastLevel) {
    const least = Math.exp(level * LOG_STEP) / ratios[0];
    let torque = stage.torque / (least * spread);
    let slowest = stage.slowest * least;
    let fastest = stage.fastest * (least * spread);
    let left = Infinity;
    for (let pair = 0; pair < (stage.backGear ? 2 : 1); pair += 1) {
      const driving = gears[pair];
      const ratio = driving / (sum - driving);
      const own = plan.strengths.logReserve(module, driving, sum - driving, torque, slowest, fastest, stage.hours);
      left = Math.min(left, own);
      torque = (torque * stage.efficiency) / ratio;
      slowest *= ratio;
      fastest *= ratio;
    }
    plan.work += A_RATING;
    if (left >= -PLAY) return level;
    level += 1 + Math.trunc(Math.min(-left / (MOST_GAIN * LOG_STEP), 1e4));
  }
  return granted;
}

/** Enter an option in `before` at each of its levels, and drop those at which its rims are too thin. */
function offerOption(plan, stage, after, spread, at) {
  const { sizes, minClearance, slot: slotWidth } = plan;
  const { fields } = stage.options;
  const { before } = after;
  const size = fields[at + SIZE];
  const low = fields[at + LOW];
  const distance = fields[at + DISTANCE];
  const shift = fields[at + SHIFT] | 0;
  const tipsSlot = fields[at + TIPS_SLOT] | 0;
  const lowSlot = fields[at + LOW_SLOT] | 0;
  const firstLevel = fields[at + FIRST_LEVEL] | 0;
  const lastLevel = fields[at + LAST_LEVEL] | 0;
  const driving = stage.candidates[fields[at + FIRST] | 0].gears[0];
  const bore = size * (driving - plan.bore) + PLAY;
  const bending = stage.belt ? 0 : bendingOf(plan, stage, size, (2000 * stage.torque * low) / (size * driving));
  const drivenBending = stage.backGear ? 0 : bending * stage.efficiency;
  const ownLow = SLOTS + lowSlotOf(shift);
  let own = plan.shafts[stage.shaft].firstSize;
  let driven = plan.shafts[after.shaft].firstSize;
  let level = lastLevel;
  let offered = false;
  let from = rowAt(stage, level + shift) | 0;
  let to = rowAt(after, level) | 0;
  for (let reduction = Math.exp(level * LOG_STEP) * spread; level >= firstLevel; level -= 1, reduction /= STEP) {
    let slot = SLOTS - 1;
    driven = leastShaft(sizes, driven, after.mostTorque / reduction, drivenBending / reduction);
    if (sizes[driven].bore > fields[at + DRIVEN_BORE]) break;
    if (!stage.belt) {
      own = leastShaft(sizes, own, (stage.mostTorque * low) / reduction, bending / reduction);
      if (sizes[own].outside > bore) break;
      slot = Math.max(((distance - sizes[own].outside / 2 - minClearance + PLAY) / slotWidth) | 0, 0);
    }
    const least = distance + leastBefore(stage.before, from, tipsSlot, lowSlot);
    if (least < before[to + slot]) before[to + slot] = least;
    if (least < before[to + ownLow]) before[to + ownLow] = least;
    offered ||= least < Infinity;
    from -= ROW;
    to -= ROW;
  }
  plan.work += A_LEVEL * (lastLevel - level + 1);
  fields[at + FIRST_LEVEL] = level + 1;
  return offered;
}
