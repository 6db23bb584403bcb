// What one search works on: its groups, and at each depth the paths' windows. The twin of search/board.py and windows.py.
//
// A path takes one pair from each group, the first group changing fastest. `half` is half a scatter, as a fraction: a
// path is within it when input × ratio lies in its window, aim ± half × width.
"use strict";

const pairOn = (path, { spacing, pairs }) => Math.floor(path / spacing) % pairs;

function boardOf({ shapes, aim, width, limits, rules, inputs, powers }) {
  const count = shapes.length;
  const minRatio = limits.min_ratio * (1 - SLACK);
  const tied = Boolean(rules || inputs || powers); // whether one group's ratios limit another's
  const groups = shapes.map(({ pairs, backGear, slides }, at) => {
    const maxRatio = Math.min(limits.max_ratio, rules && at < count - 1 ? rules.max_early_ratio : Infinity);
    const gap = rules && slides ? Math.max(rules.block_gap, 1) : 1;
    const spacing = shapes.slice(0, at).reduce((paths, shape) => paths * shape.pairs, 1);
    const most = new Float64Array(pairs * pairs); // [i * pairs + j] bounds ratio j / ratio i
    return { at, pairs, backGear, spacing, maxRatio, gap, most, listed: [], listedSum: 2 * limits.min_teeth - 1 };
  });
  // By bit mask of groups: the paths that take the first pair of every group outside it.
  const paths = Array.from({ length: 1 << count }, (_, mask) =>
    [...aim.keys()].filter((path) => groups.every((group) => (mask >> group.at) & 1 || !pairOn(path, group))),
  );
  const groupsIn = paths.map((_, mask) => groups.filter(({ at }) => (mask >> at) & 1));
  const { boundRatios, boundCrosswise, accurate } = quotientBounds(groups, paths, groupsIn);
  // By depth: the open groups, the one branched on, and each window as 1 / lower end and upper end.
  const nodes = Array.from({ length: count + 1 }, () => ({
    open: (1 << count) - 1,
    teeth: 0, // that the open groups may have between them
    group: groups[0],
    starts: new Int32Array(count), // where each open group's first possible candidate stands
    half: NaN,
    under: new Float64Array(aim.length),
    over: new Float64Array(aim.length),
  }));
  const chosen = []; // by group: its candidate on the way to the present node

  /** Paths that differ only in a chosen group share the rest of their ratio, so it must lie in all their windows. */
  function fold(depth, half) {
    const node = nodes[depth];
    if (node.half === half) return;
    const { under, over } = node;
    node.half = half;
    if (depth === 0) {
      for (let path = 0; path < aim.length; path += 1) {
        under[path] = 1 / (aim[path] - half * width[path]);
        over[path] = aim[path] + half * width[path];
      }
      return;
    }
    fold(depth - 1, half);
    const above = nodes[depth - 1];
    const { at, pairs, spacing } = above.group;
    const { ratios } = chosen[at];
    for (const path of paths[node.open]) {
      under[path] = over[path] = Infinity;
      for (let pair = 0; pair < pairs; pair += 1) {
        under[path] = Math.min(under[path], above.under[path + pair * spacing] * ratios[pair]);
        over[path] = Math.min(over[path], above.over[path + pair * spacing] * (1 / ratios[pair]));
      }
    }
  }

  const boundRoot = () => groups.every((group) => boundRatios(nodes[0], group)) && boundCrosswise(nodes[0]);

  return { groups, paths, groupsIn, nodes, chosen, tied, minRatio, fold, boundRoot, boundRatios, boundCrosswise, accurate };
}
