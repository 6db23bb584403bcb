// What a sheet warns of, as drives/cautions.py finds it. Each caution has its `kind`, its `stage`, if it concerns one,
// the figure that is `found` and the one `allowed`.
"use strict";

const [LEAST_KEPT, FAR_ABOVE, ROUND_PROPORTION, FAR_SUM] = [0.9, 1.5, 12, 0.05];

const lowestRatio = (stage) => choiceRatio(stage[0]);
const largestSum = (stage) => Math.max(...stage.flat().map(total));

/** The commonest of some tooth sums, and of equals the largest; and how many have it. */
function usualSum(sums) {
  const count = (sum) => sums.filter((each) => each === sum).length;
  const usual = leastBy(sums, (sum) => [-count(sum), -sum]);
  return [usual, count(usual)];
}

/** A pair far off the sum of most of its group is mistyped or of another module, and no measure for a neighbour. */
function withoutStrays(stage) {
  if (isBackGear(stage)) return stage;
  const [usual, count] = usualSum(stage.flat().map(total));
  return 2 * count <= stage.length ? stage : stage.filter(([pair]) => Math.abs(total(pair) - usual) <= FAR_SUM * usual);
}

/** An odd tooth sum has the proportion of the two `modules` that it takes, where that is a round one. */
function oddSums(group, stage) {
  const [usual] = usualSum(group.flat().map(total));
  return group.flat().flatMap((pair) => {
    const other = upTo(ROUND_PROPORTION + 1).find((each) => each > 0 && (usual * each) % total(pair) === 0);
    const own = (usual * other) / total(pair);
    const modules = own <= ROUND_PROPORTION ? { own, other } : undefined;
    return total(pair) === usual ? [] : { kind: "odd_sum", stage, pair, found: total(pair), allowed: usual, modules };
  });
}

function mistyped(stages) {
  return stages.flatMap((choices, stage) => {
    if (isGroup(choices)) return oddSums(choices, stage);
    const [pair, ...factors] = choices[0];
    if (factors.length) {
      const isSlip = factors.some((factor) => Math.min(LEAST_KEPT, usualGrip()) <= factor && factor <= 1);
      return isSlip ? [] : { kind: "odd_slip", stage, found: factors[0], allowed: usualGrip() };
    }
    const likePulleys = total(pair) > FAR_ABOVE * SETTINGS.limits.max_sum && Math.min(...pair) >= SETTINGS.belt.min_pulley;
    return likePulleys ? { kind: "pulleys", stage, pair, found: total(pair) } : [];
  });
}

/** The practical rules that the groups break. A group steps by φ to its characteristic, or else by its own ratios. */
function ruleBreaches({ stages }, groups, stride) {
  const { rules } = SETTINGS;
  const places = upTo(stages.length).filter((at) => isGroup(stages[at]));
  const found = [];
  const note = (kind, stage, figure, allowed) => found.push({ kind, stage, found: figure, allowed });
  places.forEach((at, group) => {
    const stage = stages[at];
    const highest = choiceRatio(stage.at(-1));
    if (group < places.length - 1 && highest > rules.max_early_ratio * (1 + SLACK)) {
      note("slow early shafts", at, highest, rules.max_early_ratio);
    }
    const ownStep = (highest / lowestRatio(stage)) ** (1 / (stage.length - 1));
    const step = groups ? phiPower(stride, groups[group].characteristic) : ownStep;
    if (stage.length === rules.block_pairs && Number(step.toFixed(2)) >= rules.block_step && splitsBlock(stage)) {
      note("sliding block", at, leastGap(stage), rules.block_gap);
    }
  });
  places.slice(1).forEach((at, group) => {
    const [before, after] = [withoutStrays(stages[places[group]]), stages[at]];
    const allowed = rules.reduce_late * lowestRatio(before);
    if (lowestRatio(after) > allowed * (1 + SLACK) && !isBackGear(after)) {
      note("reduce late", at, lowestRatio(after), allowed);
    }
    const driven = Math.max(...before.flatMap((choice) => choice.at(-1)?.[1] ?? []));
    const clear = (place, gear) => {
      const [sum, needed] = [largestSum(stages[place]), gear + rules.shaft_clearance];
      if (needed > sum) note("shaft clearance", place, sum, needed);
    };
    clear(at, driven);
    clear(places[group], drivingGears(withoutStrays(after)).at(-1));
  });
  return found;
}

function pastLimits(stage, at, limits) {
  const below = (kind, found, allowed) => found < allowed * (1 - SLACK) && { kind, stage: at, found, allowed };
  const above = (kind, found, allowed) => found > allowed * (1 + SLACK) && { kind, stage: at, found, allowed };
  const pairs = stage.flatMap(pairsOf);
  const [sizes, ratios] = [pairs.flat(), pairs.map(ratioOf)];
  if (isBelt(stage[0])) {
    return [
      below("min_pulley", Math.min(...sizes), SETTINGS.belt.min_pulley),
      above("max_pulley", Math.max(...sizes), SETTINGS.belt.max_pulley),
    ];
  }
  const uncut = limits.forbidden_teeth.filter((teeth) => sizes.includes(teeth));
  return [
    below("min_teeth", Math.min(...sizes), limits.min_teeth),
    uncut.length > 0 && { kind: "forbidden_teeth", stage: at, figures: uncut },
    above("max_sum", largestSum(stage), limits.max_sum),
    below("min_ratio", Math.min(...ratios), limits.min_ratio),
    above("max_ratio", Math.max(...ratios), limits.max_ratio),
  ];
}

/** Errors are centred on the strictest grade, and a lopsided one may need another speed of the first group. */
function atAnotherInput({ motor, stages }, { speeds, steps }) {
  const [input] = speedsOf(stages.slice(0, stages.findIndex(isGroup)), motor);
  for (const grade of [...SETTINGS.grades].reverse()) {
    const centre = (grade.low + grade.high) / 2;
    if (Math.abs(centre - SETTINGS.centre) <= ROUND_OFF) continue;
    const factor = balancingFactor(speeds, steps, centre);
    const errors = stepErrors(speeds.map((speed) => factor * speed), steps);
    if (admits(grade, Math.min(...errors), Math.max(...errors))) {
      return { kind: "other_input", speed: factor * input, grade: grade.name };
    }
  }
  return undefined;
}

/** Every warning: first what may be mistyped, and then the broken rules. */
function cautions(drive, verdict, stride, limits) {
  const broken = [
    ...ruleBreaches(drive, structure(drive, verdict), stride),
    ...drive.stages.flatMap((stage, at) => pastLimits(stage, at, limits)).filter(Boolean),
  ];
  const middle = (verdict.w_max + verdict.w_min) / 2;
  return [
    ...mistyped(drive.stages),
    ...broken.sort((a, b) => a.stage - b.stage),
    ...buildingCautions(drive),
    !verdict.grade && !verdict.balanced && { kind: "not_balanced", found: middle, allowed: SETTINGS.balance },
    verdict.unreached.length > 0
      ? { kind: "unreached", figures: verdict.unreached }
      : !verdict.grade && atAnotherInput(drive, verdict),
  ].filter(Boolean);
}
