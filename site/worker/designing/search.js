// The exact search for a front: search/kernel.py in the Python package, which the tests hold it to, teeth and ties.
// docs/development/search.md gives the argument, and board.js the terms.
"use strict";

const TIE = 5e-12;
const NO_NEIGHBOUR = { leastLow: 1e-9, mostLow: 1e9, driving: -999, driven: -999, sum: 999 };
const leastSize = (lists) => lists.reduce((size, list) => size + list[0].sum, 0);
const weight = ({ at, pairs }, lists) => lists[at].length * (pairs === 2 ? 3 : 1); // a larger group settles more

/**
 * Rows of {size, score, teeth}. With `constants`, the rising ratios of the links, one of them is the input. With
 * `powers`, each lowest ratio lies near a whole power of φ. `toBeat` is that of question.py.
 */
function front(question, report = () => {}) {
  const { shapes, aim, width, limits, rules, margin, inputs, constants, toBeat = [] } = question;
  const ceilingAt = (size) => Math.min(...toBeat.map(([from, score]) => (from <= size ? score / 200 + TIE : Infinity)));
  const [count, largest] = [shapes.length, shapes.length * limits.max_sum];
  const [leastInput, mostInput] = inputs || [0, Infinity];
  const [reduceLate, clearance] = rules ? [rules.reduce_late * (1 + SLACK), rules.shaft_clearance] : [1, 0];
  const board = boardOf(question);
  const { groups, paths, groupsIn, nodes, chosen, tied, fold, boundRoot, boundRatios, boundCrosswise, accurate } = board;
  const listMore = (group) => listNextSum(question, board, group);
  const limit = new Float64Array(largest + 2); // by size: the half that a gearbox must not exceed
  const [found, inverse] = [[], new Float64Array(aim.length)];
  let slowest = null;

  /** By mask and size: the least that those groups' lowest ratios can multiply to, with so many teeth in all. */
  function slowestOf(lists) {
    const slowest = [new Float64Array(largest + 1).fill(1)];
    for (let mask = 1; mask < paths.length - 1; mask += 1) {
      const [rest, own] = [slowest[mask & (mask - 1)], new Float64Array(largest + 1).fill(Infinity)];
      let least = Infinity;
      for (const { sum, low } of lists[groupsIn[mask][0].at]) {
        if (low >= least) continue;
        least = low;
        for (let size = sum; size <= largest; size += 1) own[size] = Math.min(own[size], low * rest[size - sum]);
      }
      slowest.push(own);
    }
    return slowest;
  }

  /** The best that a group's remaining candidates offer its neighbours. */
  function offerOf(list) {
    const { low, driving, driven, sum } = list[list.length - 1];
    const offer = { leastLow: low, mostLow: low, driving, driven, sum };
    for (const each of list) {
      if (each.low < offer.leastLow) offer.leastLow = each.low;
      if (each.low > offer.mostLow) offer.mostLow = each.low;
      if (each.driving < offer.driving) offer.driving = each.driving;
      if (each.driven < offer.driven) offer.driven = each.driven;
    }
    return offer;
  }

  /**
   * Finds a list's possible candidates from `place` on: the first one's place or -1, or with `kept` all of them. Each
   * is held to the best that the other groups offer. A chosen group offers only itself, so then the test is the rule.
   */
  function sift(node, group, list, place, offers, room, kept) {
    const { at, pairs, most } = group;
    // The slowest path must reach its window from some input within the range.
    let leastLow = 1 / (node.under[0] * mostInput);
    let mostLow = node.over[0] / leastInput;
    const reach = mostLow;
    const others = slowest?.[node.open & ~(1 << at)];
    for (let other = 0; inputs && other < count; other += 1) {
      if (other === at || !((node.open >> other) & 1)) continue;
      leastLow /= offers[other].mostLow;
      mostLow /= offers[other].leastLow;
    }
    const before = rules && at > 0 ? offers[at - 1] : NO_NEIGHBOUR;
    const after = rules && at < count - 1 ? offers[at + 1] : NO_NEIGHBOUR;
    if (!group.backGear) mostLow = Math.min(mostLow, before.mostLow * reduceLate);
    if (at < count - 1 && !groups[at + 1].backGear) leastLow = Math.max(leastLow, after.leastLow / reduceLate);
    const leastSum = Math.max(before.driven, after.driving) + clearance;
    const leastRange = 1 / most[(pairs - 1) * pairs];
    const mostRange = most[pairs - 1];
    for (; place < list.length && list[place].sum <= room; place += 1) {
      const each = list[place];
      if (each.low > mostLow || each.low < leastLow || each.range < leastRange || each.range > mostRange) continue;
      if (each.driving + clearance > before.sum || each.driven + clearance > after.sum) continue;
      if (each.sum < leastSum || (others && each.low * others[node.teeth - each.sum] > reach)) continue;
      if (!accurate(group, each)) continue;
      if (!kept) return place;
      kept.push(each);
    }
    return -1;
  }

  /** Half the chosen gearbox's score; infinite where its balancing input is out of range. */
  function leastHalf() {
    inverse[0] = 1;
    for (const { at, pairs, spacing } of groups) {
      for (let pair = pairs - 1; pair >= 0; pair -= 1) {
        const factor = 1 / chosen[at].ratios[pair];
        for (let path = 0; path < spacing; path += 1) inverse[path + pair * spacing] = inverse[path] * factor;
      }
    }
    // Widen the windows until the two that are furthest apart touch, and repeat until all share an input.
    for (let half = 0; ;) {
      let [lower, upper, slow, fast] = [-Infinity, Infinity, 0, 0];
      for (let path = 0; path < aim.length; path += 1) {
        const from = (aim[path] - half * width[path]) * inverse[path];
        const to = (aim[path] + half * width[path]) * inverse[path];
        if (from > lower) [lower, slow] = [from, path];
        if (to < upper) [upper, fast] = [to, path];
      }
      const gap = aim[slow] * inverse[slow] - aim[fast] * inverse[fast];
      const touching = gap / (width[slow] * inverse[slow] + width[fast] * inverse[fast]);
      if (touching > half) half = touching;
      else if (constants) return withBestPair(lower);
      else return leastInput <= lower && lower <= mostInput ? half : Infinity;
    }
  }

  /** The largest |error| grows on both sides of the balancing input, so the best pair is one of its two neighbours. */
  function withBestPair(input) {
    let [below, above] = [0, constants.length - 1];
    while (above - below > 1) {
      const middle = (below + above) >> 1;
      if (constants[middle] < input) below = middle;
      else above = middle;
    }
    let [slow, fast] = [0, 0];
    for (let path = 0; path < aim.length; path += 1) {
      slow = Math.max(slow, Math.abs(constants[below] / inverse[path] - aim[path]) / width[path]);
      fast = Math.max(fast, Math.abs(constants[above] / inverse[path] - aim[path]) / width[path]);
    }
    return Math.min(slow, fast);
  }

  /** Keep the chosen gearbox if it is the best of its size. On a tie the smaller sums and gears win, group by group. */
  function record(size) {
    const [half, rival] = [leastHalf(), found[size]];
    if (half > limit[size]) return;
    const key = chosen.flatMap(({ sum, gears }) => [sum, ...gears]);
    if (rival && half >= rival.half - TIE && !(key.map((each, at) => each - rival.key[at]).find(Boolean) < 0)) return;
    found[size] = { half, key, candidates: [...chosen] };
    // An equal of the same size may still win the tie; a larger gearbox has to be better.
    limit[size] = Math.min(limit[size], half + TIE);
    for (let larger = size + 1; limit[larger] > half - TIE; larger += 1) limit[larger] = half - TIE;
  }

  /** Narrow the open groups' lists, then try each candidate of the shortest. No gearbox may be larger than `last`. */
  function descend(depth, wider, offered, last) {
    const node = nodes[depth];
    const open = groupsIn[node.open];
    const starts = node.starts.fill(0);
    let least = leastSize(wider);
    // No gearbox below this node is smaller than the groups' first possible candidates together, and a larger one
    // must be more accurate. So the limit at that size holds for all, and may in turn rule those candidates out.
    let half = NaN;
    while (half !== limit[least]) {
      if ((half = limit[least]) < 0) return;
      fold(depth, half);
      for (const group of open) if (!boundRatios(node, group)) return;
      for (const group of open) {
        const list = wider[group.at];
        const others = least - list[starts[group.at]].sum;
        const start = sift(node, group, list, starts[group.at], offered, last - others, null);
        if (start < 0) return;
        least = others + list[start].sum;
        starts[group.at] = start;
      }
    }
    if (!boundCrosswise(node)) return;
    const lists = wider.slice();
    const offers = offered.slice();
    let group = null;
    for (const each of open) {
      const kept = [];
      const room = last - least + wider[each.at][starts[each.at]].sum;
      sift(node, each, wider[each.at], starts[each.at], offers, room, kept);
      if (!kept.length) return;
      lists[each.at] = kept;
      if (tied) offers[each.at] = offerOf(kept);
      if (!group || weight(each, lists) < weight(group, lists)) group = each;
    }
    const candidates = lists[group.at];
    const others = leastSize(lists) - candidates[0].sum;
    node.group = group;
    for (const candidate of candidates) {
      // The limit may have fallen since the list was made. Sums only rise along it, so what is hopeless stays so.
      if (half !== limit[others + candidate.sum]) {
        if ((half = limit[others + candidate.sum]) < 0) return;
        fold(depth, half);
        if (!boundRatios(node, group)) return;
      }
      if (!accurate(group, candidate)) continue;
      chosen[group.at] = candidate;
      if (open.length === 1) record(others + candidate.sum);
      else {
        nodes[depth + 1].open = node.open & ~(1 << group.at);
        nodes[depth + 1].teeth = node.teeth - candidate.sum;
        nodes[depth + 1].half = NaN;
        lists[group.at] = [candidate];
        if (tied) offers[group.at] = offerOf(lists[group.at]);
        descend(depth + 1, lists, offers, last);
      }
    }
  }

  /** Whether the slowest path could reach its window if each group's lowest ratio were as high as the rules allow. */
  function isFastEnough() {
    let [low, speed] = [Infinity, mostInput];
    for (const { pairs, backGear, maxRatio, most } of groups) {
      const highest = (backGear ? 1 : maxRatio * (1 + SLACK)) * most[(pairs - 1) * pairs];
      low = Math.min(highest, rules && !backGear ? low * reduceLate : Infinity);
      speed *= low;
    }
    return speed * nodes[0].under[0] >= 1 - NUDGE;
  }

  // Sizes are searched in rising bands, each from the limit that the last one proved, so that the lists stay short.
  for (let [half, settled, band] = [limits.max_scatter / 200 + TIE, 0, 4]; settled < largest;) {
    half = Math.min(half, ceilingAt(settled + 1));
    if (half < 0) break;
    fold(0, half);
    if (!boundRoot() || !isFastEnough()) break;
    for (const group of groups) {
      group.listed = group.listed.filter((candidate) => accurate(group, candidate));
      while (group.listedSum < limits.max_sum && !group.listed.length) listMore(group);
    }
    const lists = groups.map(({ listed }) => listed);
    if (lists.some((list) => !list.length)) break;
    const least = leastSize(lists);
    const last = Math.min(Math.max(settled, least - 1) + band, largest);
    for (const group of groups) {
      while (group.listedSum < Math.min(limits.max_sum, last - least + group.listed[0].sum)) listMore(group);
    }
    limit.fill(half).fill(-1, last + 1);
    for (let size = settled + 1; size <= last; size += 1) limit[size] = Math.min(half, ceilingAt(size));
    [nodes[0].teeth, slowest] = [last, inputs ? slowestOf(lists) : null];
    descend(0, lists, lists.map(offerOf), last);
    const reached = Math.min(half, ...found.slice(settled + 1).flatMap((row) => row.half - TIE));
    if (reached === half) band += 1 + Math.floor(band / 10);
    [half, settled] = [reached, last];
    report(settled / largest);
  }

  const rows = [];
  found.forEach(({ half, candidates }, size) => {
    if (200 * half >= (rows.at(-1)?.score ?? Infinity) - margin) return;
    const teeth = candidates.map(({ sum, gears }, at) => {
      const pairs = gears.map((driving) => `${driving}/${sum - driving}`);
      return groups[at].backGear ? `${pairs.join("*")},1` : pairs.join(",");
    });
    rows.push({ size, score: 200 * half, teeth: teeth.join(" ") });
  });
  return rows;
}
