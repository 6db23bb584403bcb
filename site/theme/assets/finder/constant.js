// The constant pair: kinematics/constant.py, step for step, so that the site and the command choose the same teeth.
"use strict";

const CONSTANTS_KEPT = 4;
let distinctPairs;

/** Every ratio within the limits, rising, on its smallest tooth sum. */
function pairsWithinLimits() {
  const { min_teeth, max_sum, min_ratio, max_ratio, forbidden_teeth } = SETTINGS.limits;
  const smallest = new Map();
  for (let sum = 2 * min_teeth; sum <= max_sum; sum += 1) {
    for (let driving = min_teeth; driving <= sum - min_teeth; driving += 1) {
      const pair = [driving, sum - driving];
      const ratio = ratioOf(pair);
      const within = min_ratio * (1 - SLACK) <= ratio && ratio <= max_ratio * (1 + SLACK);
      if (within && !smallest.has(ratio) && !pair.some((z) => forbidden_teeth.includes(z))) smallest.set(ratio, pair);
    }
  }
  const ratios = [...smallest.keys()].sort((a, b) => a - b);
  return { ratios, pairs: ratios.map((ratio) => smallest.get(ratio)) };
}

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

/** The best constant pairs of different ratios, best first: each its `links` and the verdict on the whole drive. */
function bestConstants(teeth, terms, motor) {
  const { pairs, ratios } = (distinctPairs ??= pairsWithinLimits());
  const direct = speedsOf(teeth, motor);
  const wanted = balancingFactor(direct, terms);
  const productKey = (links) => Math.round(product(links.map((link) => ratios[link])) * 1e12);
  const offCentre = ({ w_max, w_min }) => Math.max(w_max - SETTINGS.centre, SETTINGS.centre - w_min);

  function around(ratio) {
    const start = countBelow(ratios, ratio) - CONSTANTS_KEPT;
    return upTo(2 * CONSTANTS_KEPT + 1).map((at) => Math.min(Math.max(start + at, 0), ratios.length - 1));
  }

  function ranked(candidates) {
    const judged = candidates.map((links) => {
      const ratio = product(links.map((link) => ratios[link]));
      const verdict = judge(
        direct.map((speed) => ratio * speed),
        terms,
      );
      const sum = total(links.flatMap((link) => pairs[link]));
      return { links, verdict, sum, worst: Math.round(offCentre(verdict) * 1e9) };
    });
    judged.sort((a, b) => a.worst - b.worst || a.sum - b.sum || a.links[0] - b.links[0]);
    const best = new Map();
    for (const { links, verdict } of judged) {
      if (!best.has(productKey(links)))
        best.set(productKey(links), { ...verdict, links: links.map((at) => pairs[at]) });
    }
    return [...best.values()].slice(0, CONSTANTS_KEPT);
  }

  const single = ranked(around(wanted).map((link) => [link]));
  if (single[0].balanced) return single;
  const links = ratios.flatMap((ratio, one) =>
    around(wanted / ratio).map((other) => (one < other ? [one, other] : [other, one])),
  );
  const keys = links.map(productKey);
  const products = Float64Array.from(new Set(keys)).sort();
  const middle = countBelow(
    products.map((key) => key / 1e12),
    wanted,
  );
  const near = products.subarray(Math.max(middle - CONSTANTS_KEPT, 0), middle + CONSTANTS_KEPT + 1);
  const double = ranked(links.filter((_, at) => near[0] <= keys[at] && keys[at] <= near.at(-1)));
  return offCentre(double[0]) < offCentre(single[0]) - 1e-9 ? double : single;
}

const constantText = ({ links }) => links.map(pairText).join(" · ");
