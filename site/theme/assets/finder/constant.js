// The constant links: kinematics/constant.py, so that the site and the command choose the same teeth.
// What one link may be is a list by rising ratio: its `pairs`, of teeth or of pulleys, and their `ratios`.
"use strict";

const CONSTANTS_KEPT = 4;
const linksByLimits = new Map();

/** With `distinct`, a ratio keeps its smallest sum alone. `factor` is what a belt's slip leaves of the speed. */
function linksOf(pairs, distinct, factor = 1) {
  const rising = pairs.slice().sort((a, b) => ratioOf(a) - ratioOf(b) || total(a) - total(b));
  const kept = rising.filter((pair, at) => !distinct || at === 0 || ratioOf(pair) > ratioOf(rising[at - 1]));
  return { pairs: kept, ratios: kept.map((pair) => ratioOf(pair) * factor) };
}

/** Every pair within some limits. */
function pairLinks(limits, distinct) {
  const key = JSON.stringify([limits, distinct]);
  if (linksByLimits.has(key)) return linksByLimits.get(key);
  const { min_teeth, max_sum, min_ratio, max_ratio, forbidden_teeth } = limits;
  const pairs = [];
  for (let sum = 2 * min_teeth; sum <= max_sum; sum += 1) {
    for (let driving = min_teeth; driving <= sum - min_teeth; driving += 1) {
      const pair = [driving, sum - driving];
      const within = min_ratio * (1 - SLACK) <= ratioOf(pair) && ratioOf(pair) <= max_ratio * (1 + SLACK);
      if (within && !pair.some((teeth) => forbidden_teeth.includes(teeth))) pairs.push(pair);
    }
  }
  return linksByLimits.set(key, linksOf(pairs, distinct)).get(key);
}

const distinctPairs = (limits) => pairLinks(limits, true);

/** How many of some rising values lie below one. */
function countBelow(values, value) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The `count` values on either side of one. The largest |error| grows both ways, so the best are among them. */
function beside(values, value, count) {
  const middle = countBelow(values, value);
  return values.slice(Math.max(middle - count, 0), middle + count + 1);
}

/** Every two places, one in each list, whose product is beside the wanted ratio. In one list, the slower is first. */
function nearestTwo(firsts, seconds, wanted, count) {
  const close = firsts.flatMap((ratio) => {
    const at = countBelow(seconds, wanted / ratio);
    return [Math.max(at - 1, 0), Math.min(at, seconds.length - 1)].map((other) => productKey(ratio * seconds[other]));
  });
  const near = beside(Float64Array.from(new Set(close)).sort(), wanted * 1e12, count);
  const [least, most] = [(near[0] - 1) / 1e12, (near.at(-1) + 1) / 1e12];
  return firsts.flatMap((ratio, one) => {
    const from = Math.max(countBelow(seconds, least / ratio), firsts === seconds ? one : 0);
    const to = ratio * seconds[from] <= most ? countBelow(seconds, most / ratio) : from;
    return to > from ? upTo(to - from).map((at) => [one, from + at]) : [];
  });
}

const productKey = (ratio) => Math.round(ratio * 1e12);
const offCentre = ({ w_max, w_min }) => Math.max(w_max - SETTINGS.centre, SETTINGS.centre - w_min);

/**
 * The best ways to take one link from each of one or two lists, best first: each its `links`, their `ratios` and the
 * verdict on the drive. `direct` are the paths' speeds with the motor coupled directly.
 */
function bestLinks(direct, terms, series, count = CONSTANTS_KEPT) {
  const [first, second] = series.map(({ ratios }) => ratios);
  const wanted = balancingFactor(direct, terms);
  const single = () => beside(first, wanted, count).map((ratio) => [countBelow(first, ratio)]);
  const judged = (second ? nearestTwo(first, second, wanted, count) : single()).map((places) => {
    const links = places.map((place, at) => series[at].pairs[place]);
    const ratios = places.map((place, at) => series[at].ratios[place]);
    const speeds = direct.map((speed) => product(ratios) * speed);
    const verdict = { ...judge(speeds, terms), links, ratios };
    return { verdict, order: [Math.round(offCentre(verdict) * 1e9), total(links.flat()), places[0]] };
  });
  const best = new Map();
  for (const { verdict } of judged.sort((a, b) => compare(a.order, b.order))) {
    const key = productKey(product(verdict.ratios));
    if (!best.has(key)) best.set(key, verdict);
  }
  return [...best.values()].slice(0, count);
}

/** `bestLinks` through one constant pair, or two in series. */
function constantsOf(teeth, terms, motor, limits, inSeries, count = CONSTANTS_KEPT) {
  return bestLinks(speedsOf(teeth, motor), terms, Array(inSeries).fill(distinctPairs(limits)), count);
}

/** The one rule for a second link, where one link meets no grade: it must bring a grade, or clearly smaller errors. */
const worthASecondLink = (meetsGrade, gain) => meetsGrade || gain > SETTINGS.balance;

/** For teeth that are given: the most accurate pairs, and as few as will do. */
function bestConstants(teeth, terms, motor, limits) {
  const single = constantsOf(teeth, terms, motor, limits, 1);
  if (single[0].grade) return single;
  const double = constantsOf(teeth, terms, motor, limits, 2);
  return worthASecondLink(double[0].grade, offCentre(single[0]) - offCentre(double[0])) ? double : single;
}

const constantText = ({ links }) => links.map(pairText).join(" · ");
