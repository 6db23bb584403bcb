// The arithmetic of kinematics/ in the Python package, which the tests hold it to. A pair is [driving, driven].
// A choice is the pairs in series on one way through a group: one, a back gear's two, or none for a direct coupling.
// A belt is its pulleys as a pair, followed by a plain factor for its slip.
"use strict";

const PER_DECADE = SETTINGS.terms.length;
const ROUND_OFF = 1e-9;
const SLACK = 1e-12;

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const product = (values) => values.reduce((whole, value) => whole * value, 1);
const ratioOf = ([driving, driven]) => driving / driven;
const pairText = (pair) => pair.join("/");
const pairsOf = (choice) => choice.filter(Array.isArray);
const isBelt = (choice) => !choice.every(Array.isArray);
const choiceRatio = (choice) => product(choice.map((link) => (Array.isArray(link) ? ratioOf(link) : link)));
const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const placeInDecade = (index) => ((index % PER_DECADE) + PER_DECADE) % PER_DECADE;
const phiPower = (stride, exponent) => 10 ** ((stride * exponent) / PER_DECADE);
const phiName = (stride) => plain(Number(phiPower(stride, 1).toFixed(2)));

/** As a nameplate shows it: no exponent and no trailing zeros. Addresses and commands take this form. */
function plain(value) {
  return Number(value.toPrecision(12))
    .toFixed(9)
    .replace(/\.?0+$/, "");
}

/** Orders two lists by their first difference. */
function compare(one, other) {
  const at = one.findIndex((value, place) => value !== other[place]);
  return at < 0 ? 0 : one[at] < other[at] ? -1 : 1;
}

/** The first of some items whose key, a list, is the least. */
function leastBy(items, key) {
  const keyed = items.map((item) => ({ item, key: key(item) }));
  return keyed.reduce((least, each) => (compare(each.key, least.key) < 0 ? each : least)).item;
}

function termAt(index) {
  const nominal = Number(`${SETTINGS.terms[placeInDecade(index)]}e${Math.floor(index / PER_DECADE)}`);
  const exact = 10 ** (index / PER_DECADE);
  return { nominal, standard: SETTINGS.againstExact ? exact : nominal, exact };
}

/** The index of the last term that does not exceed a speed. */
function termBelow(speed) {
  let index = Math.floor(PER_DECADE * Math.log10(speed));
  while (termAt(index).nominal <= speed * (1 + ROUND_OFF)) index += 1;
  while (termAt(index).nominal > speed * (1 + ROUND_OFF)) index -= 1;
  return index;
}

function selectionOf({ first, stride, steps }) {
  return upTo(steps).map((step) => termAt(first + step * stride));
}

/** For each path, the first group changing fastest, what it takes from each of some lists. */
function pathsOf(lists) {
  return lists.reduce((paths, list) => list.flatMap((each) => paths.map((path) => [...path, each])), [[]]);
}

/** The term that each path aims at, with its `step` from 1. With overlap, two paths share one. */
function pathTerms(run, formula) {
  const shifts = groupsOf(formula).map(({ pairs, characteristic }) => upTo(pairs).map((at) => at * characteristic));
  const terms = selectionOf(run).map((term, at) => ({ ...term, step: at + 1 }));
  return pathsOf(shifts).map((path) => terms[total(path)]);
}

function parseTeeth(text) {
  const link = (word) => (word.includes("/") ? word.split("/").map(Number) : Number(word));
  const choice = (links) => (links === "1" ? [] : links.split("*").map(link));
  return text.split(" ").map((group) => group.split(",").map(choice));
}

function formatTeeth(stages) {
  const choice = (links) => links.map((link) => (Array.isArray(link) ? pairText(link) : plain(link))).join("*") || "1";
  return stages.map((stage) => stage.map(choice).join(",")).join(" ");
}

function speedsOf(teeth, input) {
  return pathsOf(teeth.map((group) => group.map(choiceRatio))).map((ratios) => input * product(ratios));
}

const drivingGears = (group) => group.flatMap((choice) => choice[0]?.[0] ?? []).sort((a, b) => a - b);

function leastGap(group) {
  const driving = drivingGears(group);
  return Math.min(...driving.slice(1).map((teeth, at) => teeth - driving[at]));
}

/** Whether a group's driving gears come too close to slide as one block. */
const splitsBlock = (group) => group.length >= SETTINGS.rules.block_pairs && leastGap(group) < SETTINGS.rules.block_gap;

/** Whether a block that is not split passes its mates only with its tips turned down. Each tip adds a module. */
const TOUCHING_GAP = 4;
const tipsTouch = (group) =>
  group.length === SETTINGS.rules.block_pairs && !splitsBlock(group) && leastGap(group) <= TOUCHING_GAP;

const toleranceLimit = (stride) => Number((SETTINGS.textbook.tolerance * (phiName(stride) - 1)).toFixed(9));

/** What courses mark against: the largest deviation from a standard speed, in per cent, and the one allowed. */
function textbookTolerance(speeds, terms, stride) {
  const limit = toleranceLimit(stride);
  const worst = Math.max(...speeds.map((speed, at) => Math.abs(deviation(speed, terms[at]))));
  return { limit, worst, met: worst <= limit + ROUND_OFF };
}

const deviation = (speed, { nominal }) => (100 * (speed - nominal)) / nominal;

/** w = 100 (f - h) / g, in per cent. */
function stepErrors(speeds, terms) {
  return speeds.map((speed, at) => (100 * (speed - terms[at].standard)) / terms[at].exact);
}

/** The factor on some speeds that puts their extreme errors equally far from the centre of the band. */
function balancingFactor(speeds, terms, centre = SETTINGS.centre) {
  const a = speeds.map((speed, at) => speed / terms[at].exact);
  const b = terms.map((term) => term.standard / term.exact + centre / 100);
  return Math.min(...a.map((_, j) => Math.max(...a.map((_, k) => (b[j] + b[k]) / (a[j] + a[k])))));
}

function groupField(group, stride, characteristic) {
  const ratios = group.map(choiceRatio);
  const errors = ratios.map((ratio, at) => 100 * (ratio / (ratios[0] * phiPower(stride, characteristic * at)) - 1));
  return Math.max(...errors) - Math.min(...errors);
}

const admits = (grade, low, high) => grade.low - ROUND_OFF <= low && high <= grade.high + ROUND_OFF;

/** The errors of the paths, with their extremes, their balance and the strictest grade that they meet. */
function judge(speeds, terms) {
  const errors = stepErrors(speeds, terms);
  const [low, high] = [Math.min(...errors), Math.max(...errors)];
  const stepOf = (extreme) =>
    Math.min(...terms.filter((_, at) => Math.abs(errors[at] - extreme) <= ROUND_OFF).map(({ step }) => step));
  return {
    speeds,
    errors,
    w_max: high,
    w_max_step: stepOf(high),
    w_min: low,
    w_min_step: stepOf(low),
    scatter: high - low,
    balanced: Math.abs((high + low) / 2 - SETTINGS.centre) <= SETTINGS.balance + ROUND_OFF,
    grade: SETTINGS.grades.findLast((grade) => admits(grade, low, high))?.name ?? "",
  };
}

/** A gearbox at the input speed that balances it, with the compensating additives. */
function balance(teeth, terms) {
  const ratios = speedsOf(teeth, 1);
  const input = balancingFactor(ratios, terms);
  const exactInput = terms[0].exact / ratios[0];
  return {
    ...judge(speedsOf(teeth, input), terms),
    input_speed: input,
    additive_absolute: input - exactInput,
    additive_relative: (100 * (input - exactInput)) / exactInput,
  };
}
