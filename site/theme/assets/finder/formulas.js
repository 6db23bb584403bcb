// Structure formulas by their names: 6x3x2, 2x2x2x(1+1) with a back gear, and 3(1)3(3)2(5) with overlap.
"use strict";

const BACK_GEAR = "(1+1)";
const GROUP = /(\(1\+1\)|\d{1,3})(?:\((\d{1,3})\))?x?/g;

const symbolOf = ({ pairs, backGear }) => (backGear ? BACK_GEAR : String(pairs));
const spanOf = ({ pairs, characteristic }) => characteristic * (pairs - 1);
const reachOf = (groups) => 1 + total(groups.map(spanOf));
const overlaps = (groups) => product(groups.map(({ pairs }) => pairs)) > reachOf(groups);
const isPlain = (formula) => !overlaps(groupsOf(formula)) && !formula.includes(BACK_GEAR);
const stepsOf = (formula) => reachOf(groupsOf(formula));
const gearsOf = (formula) => 2 * total(groupsOf(formula).map(({ pairs }) => pairs));

function groupsOf(formula) {
  const groups = [];
  for (const [, symbol, mark] of formula.matchAll(GROUP)) {
    const backGear = symbol === BACK_GEAR;
    groups.push({ pairs: backGear ? 2 : Number(symbol), characteristic: Number(mark ?? reachOf(groups)), backGear });
  }
  return groups;
}

/** The name of a typed formula, with its groups in order of characteristic; undefined if it is none, or leaves gaps. */
function formulaName(text) {
  const groups = groupsOf(text).sort((a, b) => a.backGear - b.backGear || a.characteristic - b.characteristic);
  const [mostGroups, mostPairs, mostPaths] = SETTINGS.bounds.formula;
  const sound = ({ pairs, characteristic, backGear }, at) =>
    2 <= pairs &&
    pairs <= mostPairs &&
    1 <= characteristic &&
    characteristic <= reachOf(groups.slice(0, at)) &&
    (!backGear || (at > 0 && at === groups.length - 1));
  if (text.replace(GROUP, "") || !groups.length || groups.length > mostGroups || !groups.every(sound)) return undefined;
  if (product(groups.map(({ pairs }) => pairs)) > mostPaths) return undefined;
  if (!overlaps(groups)) return groups.map(symbolOf).join("x");
  return groups.map((group) => `${symbolOf(group)}(${group.characteristic})`).join("");
}

/** The name as files have it. */
function slugOf(formula) {
  const groups = groupsOf(formula);
  const part = (group) => (group.backGear ? "b" : group.pairs) + (overlaps(groups) ? `_${group.characteristic}` : "");
  return groups.map(part).join("x");
}

/** The first group that is too wide for the ratio limits: its range, and the most that they allow. */
function tooWide(formula, stride, { min_ratio, max_ratio }) {
  return groupsOf(formula)
    .map((group) => [phiPower(stride, spanOf(group)), group.backGear ? 1 / min_ratio ** 2 : max_ratio / min_ratio])
    .find(([range, most]) => range > most * (1 + SLACK));
}
