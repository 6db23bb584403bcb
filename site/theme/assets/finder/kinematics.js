// The arithmetic of kinematics/ in the Python package, which the tests hold it to. A pair is [driving, driven].
"use strict";

const PER_DECADE = SETTINGS.terms.length;
const ROUND_OFF = 1e-9;
const SLACK = 1e-12;

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const product = (values) => values.reduce((whole, value) => whole * value, 1);
const ratioOf = ([driving, driven]) => driving / driven;
const pairText = (pair) => pair.join("/");
const upTo = (count) => Array.from({ length: count }, (_, at) => at);
const placeInDecade = (index) => ((index % PER_DECADE) + PER_DECADE) % PER_DECADE;
const phiPower = (stride, exponent) => 10 ** ((stride * exponent) / PER_DECADE);
const phiName = (stride) => plain(Number(phiPower(stride, 1).toFixed(2)));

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

function groupsOf(formula) {
  const sizes = formula.split("x").map(Number);
  return sizes.map((pairs, at) => ({ pairs, characteristic: product(sizes.slice(0, at)) }));
}

const stepsOf = (formula) => product(formula.split("x").map(Number));

function parseTeeth(text) {
  return text.split(" ").map((group) => group.split(",").map((pair) => pair.split("/").map(Number)));
}

/** The pairs in mesh on each step, slowest first: the first group changes fastest. */
function pathsOf(teeth) {
  return teeth.reduce((paths, group) => group.flatMap((pair) => paths.map((path) => [...path, pair])), [[]]);
}

function speedsOf(teeth, input) {
  return pathsOf(teeth).map((path) => input * product(path.map(ratioOf)));
}

/** w = 100 (f - h) / g, in per cent. */
function stepErrors(speeds, terms) {
  return speeds.map((speed, at) => (100 * (speed - terms[at].standard)) / terms[at].exact);
}

/** The factor on some speeds that puts their extreme errors equally far from the centre of the band. */
function balancingFactor(speeds, terms) {
  const a = speeds.map((speed, at) => speed / terms[at].exact);
  const b = terms.map((term) => term.standard / term.exact + SETTINGS.centre / 100);
  return Math.min(...a.map((_, j) => Math.max(...a.map((_, k) => (b[j] + b[k]) / (a[j] + a[k])))));
}

function groupField(group, stride, characteristic) {
  const ratios = group.map(ratioOf);
  const errors = ratios.map((ratio, at) => 100 * (ratio / (ratios[0] * phiPower(stride, characteristic * at)) - 1));
  return Math.max(...errors) - Math.min(...errors);
}

const admits = (grade, low, high) => grade.low - ROUND_OFF <= low && high <= grade.high + ROUND_OFF;

/** The errors of some speeds, with their extremes, their balance and the strictest grade that they meet. */
function judge(speeds, terms) {
  const errors = stepErrors(speeds, terms);
  const [low, high] = [Math.min(...errors), Math.max(...errors)];
  const stepOf = (extreme) => errors.findIndex((error) => Math.abs(error - extreme) <= ROUND_OFF) + 1;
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
