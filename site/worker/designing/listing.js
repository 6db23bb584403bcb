// Listing a group's candidates, a tooth sum at a time, within the bounds of the moment. The twin of search/candidates.py.
"use strict";

const NUDGE = 1e-9;
const MOST_CANDIDATES = 1 << 18;
const drivingTeeth = (ratio, sum) => (sum * ratio) / (1 + ratio);

/** List a group's candidates on its next tooth sum. The limit only falls, so none left out is ever wanted. */
function listNextSum({ limits, powers }, { tied, minRatio, accurate }, group) {
  const onAPower = (power) => Math.abs(power - Math.round(power)) <= powers.off;
  const cuttable = (teeth) => teeth >= limits.min_teeth && !limits.forbidden_teeth.includes(teeth);
  const { pairs, backGear, most, gap, listed } = group;
  const sum = (group.listedSum += 1);
  const [ratioOf, gears] = [(teeth) => teeth / (sum - teeth), []];
  const mostTeeth = Math.floor(drivingTeeth(group.maxRatio * (1 + SLACK), sum));
  const add = () => {
    const ratios = backGear ? [ratioOf(gears[0]) * ratioOf(gears[1]), 1] : gears.map(ratioOf);
    const low = ratios[0];
    if (powers && !onAPower(Math.log(low) / powers.logPhi)) return;
    const driving = gears[backGear ? 0 : pairs - 1]; // the largest, like `driven`
    const driven = sum - gears[0];
    const candidate = { sum, gears: gears.slice(), ratios, low, range: ratios[pairs - 1] / low, driving, driven };
    // Two pairs turned round keep their quotient and their sum, and the slower version wins the tie.
    const mirrored = pairs === 2 && !backGear && gears[0] + gears[1] > sum && 1 / ratios[1] >= minRatio;
    if (backGear ? accurate(group, candidate) : tied || !mirrored) listed.push(candidate);
    if (listed.length > MOST_CANDIDATES) throw new RangeError("too many candidates");
  };
  (function extend(pair) {
    if (pair === pairs) return add();
    let from = Math.ceil(drivingTeeth(minRatio, sum));
    let to = mostTeeth;
    // The order of a back gear's pairs changes no speed, and the smaller driving gear first leaves more clearance.
    if (pair && backGear) [from, to] = [gears[0], Math.min(to, sum - gears[0] - 1)];
    for (let before = 0; before < pair && !backGear; before += 1) {
      const ratio = ratioOf(gears[before]);
      const least = Math.ceil(drivingTeeth(ratio / most[pair * pairs + before], sum) - NUDGE);
      from = Math.max(from, gears[before] + gap, least);
      to = Math.min(to, Math.floor(drivingTeeth(ratio * most[before * pairs + pair], sum) + NUDGE));
    }
    for (gears[pair] = from; gears[pair] <= to; gears[pair] += 1) {
      if (cuttable(gears[pair]) && cuttable(sum - gears[pair])) extend(pair + 1);
    }
  })(0);
}

/** Every candidate of each group for a `half` of 1, unless a group has none. The search in millimetres starts from them. */
function everyCandidate(question) {
  const board = boardOf(question);
  board.fold(0, 1);
  if (!board.boundRoot()) return undefined;
  for (const group of board.groups) while (group.listedSum < question.limits.max_sum) listNextSum(question, board, group);
  const lists = board.groups.map(({ listed }) => listed);
  return lists.every((list) => list.length) ? lists : undefined;
}
