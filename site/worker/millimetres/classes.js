// The classes into which the order of merit sorts a formula's drives: classes.py.
// A class is {grade, withinTolerance, speedLimits, maySplitBlock, stepsUp}. Null stands for any grade or first link.
"use strict";

const [WORK_OF_A_TREE, WORK_OF_A_CANDIDATE, PROBE_BUDGET] = [1 << 18, 16, 1 << 23];
const CROWDED = Symbol("a group has more candidates than there is room for");

/** No drive of a tree has a smaller sum of centre distances. */
const rootBound = (tree) => (tree ? tree.stages.at(-1).upstreamBound : Infinity);

/** Those of one formula, whose `shape` is the merit that it has whatever its teeth. `work` counts their trees'. */
class Classes {
  constructor(problem, shape) {
    Object.assign(this, { problem, shape, work: 0, listed: new Map(), bounds: new Map() });
    this.tolerance = toleranceLimit(problem.request.run.stride);
    this.accuracies = this.listAccuracies();
    this.links = problem.links.map(({ pairs, ratios }) =>
      pairs.map((pair, at) => ({ sum: total(pair), gears: [pair[0]], ratios: [ratios[at]] })),
    );
  }

  /** The widest classes: of any grade and any first link, too fast or not, and with a split block or not. */
  families() {
    const hasBlocks = this.problem.question.shapes.some(({ pairs }) => pairs >= SETTINGS.rules.block_pairs);
    const limits = [
      { onShafts: true, pitchLine: SETTINGS.merit.max_velocity },
      { onShafts: false, pitchLine: Infinity },
    ];
    const widest = { grade: null, withinTolerance: false, stepsUp: null };
    const splits = hasBlocks ? [false, true] : [false];
    return limits.flatMap((speedLimits) => splits.map((maySplitBlock) => ({ ...widest, speedLimits, maySplitBlock })));
  }

  /** The best first, each with its merit at a size of 0. Its `relaxation` holds it and others, and bounds them all. */
  *members({ speedLimits: fast, maySplitBlock }) {
    const usual = { ...fast, pitchLine: Math.min(SETTINGS.merit.usual_velocity, fast.pitchLine) };
    const firstLinks = new Set([0, -1].map((end) => this.links[0]?.at(end).ratios[0] > 1));
    for (const { grade, withinTolerance } of this.accuracies) {
      for (const stepsUp of firstLinks) {
        for (const isFast of [false, true]) {
          const driveClass = { grade, withinTolerance, speedLimits: isFast ? fast : usual, maySplitBlock, stepsUp };
          const merit = {
            ...this.shape,
            grade_width: widthOf(grade),
            too_fast: !fast.onShafts,
            misses_tolerance: !withinTolerance,
            split_block: maySplitBlock,
            departures: this.shape.departures + stepsUp + isFast,
          };
          const isStrictest = grade === this.accuracies[0].grade;
          yield { driveClass, merit, relaxation: isStrictest ? undefined : { ...driveClass, grade: null } };
        }
      }
    }
  }

  /** Undefined where the class is plainly empty, and CROWDED where it cannot be searched. */
  tree({ grade, withinTolerance, speedLimits, maySplitBlock, stepsUp }) {
    const key = JSON.stringify([grade, withinTolerance]);
    const { windows, groups } = remembered(this.listed, key, () => this.listCandidates(grade, withinTolerance));
    if (!groups || groups === CROWDED) return groups;
    const [lists, { block_pairs, block_gap }] = [this.links.slice(), SETTINGS.rules];
    if (lists.length && stepsUp !== null) lists[0] = lists[0].filter(({ ratios }) => ratios[0] > 1 === stepsUp);
    for (const [at, { pairs, backGear }] of this.problem.question.shapes.entries()) {
      const slides = ({ gears }) => gears.every((teeth, pair) => !pair || teeth - gears[pair - 1] >= block_gap);
      if (backGear) lists.push(inEitherOrder(groups[at]));
      else lists.push(pairs >= block_pairs && !maySplitBlock ? groups[at].filter(slides) : groups[at]);
    }
    const tree = lists.every((list) => list.length) ? buildTree(this.problem, lists, windows, speedLimits) : undefined;
    this.work += WORK_OF_A_TREE + WORK_OF_A_CANDIDATE * total(groups.map((list) => list.length)) + (tree?.work ?? 0);
    return tree;
  }

  /** The root's bound; infinity where a short search finds the class empty; 0 where it is too crowded to list. */
  bound(driveClass) {
    return remembered(this.bounds, JSON.stringify(driveClass), () => {
      const tree = this.tree(driveClass);
      if (tree === CROWDED) return 0;
      if (rootBound(tree) === Infinity) return Infinity;
      restart(tree, [Infinity, Infinity]);
      const status = searchOn(tree, PROBE_BUDGET);
      this.work += tree.work;
      return status === DONE ? Infinity : rootBound(tree);
    });
  }

  /** Each grade, the strictest first, within the textbook tolerance and not. */
  listAccuracies() {
    const sameBand = (one) => (other) => one.low === other.low && one.high === other.high;
    const grades = [...SETTINGS.grades].reverse().filter((grade, at, all) => all.findIndex(sameBand(grade)) === at);
    const errorsAt = (term) =>
      stepErrors(
        [-1, 1].map((side) => this.tolerated(term, side, 0)),
        [term, term],
      );
    // All that is within the tolerance meets this grade.
    const last = grades.findIndex((grade) => this.problem.terms.every((term) => admits(grade, ...errorsAt(term))));
    return [
      ...grades.slice(0, last < 0 ? undefined : last + 1).map((grade) => ({ grade, withinTolerance: true })),
      ...grades.map((grade) => ({ grade, withinTolerance: false })),
    ];
  }

  /** The speed at one end of the tolerance: the `side` is -1 or 1. */
  tolerated({ nominal }, side, margin) {
    return nominal * (1 + (side * (this.tolerance + margin)) / 100);
  }

  listCandidates(grade, withinTolerance) {
    const { terms, speed, question } = this.problem;
    const endOf = (term, own, side) => {
      const half = Math.min(widthOf(own), question.limits.max_scatter) / 2 + ROUND_OFF;
      return term.standard + (term.exact * ((own.low + own.high) / 2 + side * half)) / 100;
    };
    const ends = (side, widest, narrowest) =>
      terms.map((term) => {
        const graded = widest(...(grade ? [grade] : SETTINGS.grades).map((own) => endOf(term, own, side)));
        return (withinTolerance ? narrowest(graded, this.tolerated(term, side, ROUND_OFF)) : graded) / speed;
      });
    const windows = { lower: ends(-1, Math.min, Math.max), upper: ends(1, Math.max, Math.min) };
    if (windows.lower.some((lower, path) => lower > windows.upper[path])) return { windows };
    try {
      return { windows, groups: candidatesWithin(question, windows) };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return { windows, groups: CROWDED };
    }
  }
}

/** Every set of teeth of each group that the windows allow: search/listing.py. Undefined where a group has none. */
function candidatesWithin(question, { lower, upper }) {
  const aim = upper.map((end, path) => (end + lower[path]) / 2);
  const width = upper.map((end, path) => (end - lower[path]) / 2);
  const lists = everyCandidate({ ...question, aim, width, inputs: [0, Infinity] });
  return lists?.map((list) => list.map(({ sum, gears, ratios }) => ({ sum, gears, ratios })));
}

/** The order of a back gear's two pairs changes no speed, so the kernel lists one. It does change their loads. */
function inEitherOrder(backGears) {
  const unlike = backGears.filter(({ gears }) => gears[0] !== gears[1]);
  return [...backGears, ...unlike.map(({ sum, gears, ratios }) => ({ sum, gears: [gears[1], gears[0]], ratios }))];
}
