// The classes into which the order of merit sorts a formula's drives: classes.py.
// A kind is {grade, withinTolerance, pace, splitBlock, stepsUp}. Null stands for any grade, and for any first link.
"use strict";

const [A_PLAN, A_CANDIDATE, A_GLANCE] = [1 << 18, 16, 1 << 23]; // of work
const CROWDED = Symbol("a group has more candidates than there is room for");

/** No drive of a plan has a smaller sum of centre distances. */
const leastSizeOf = (plan) => (plan ? plan.stages.at(-1).leastBefore : Infinity);

/** Those of one formula. `work` counts what their plans have taken. */
class Classes {
  constructor(chain) {
    Object.assign(this, { chain, work: 0, listed: new Map(), bounds: new Map() });
    this.tolerance = toleranceLimit(chain.request.run.stride);
    this.links = chain.links.map(({ pairs, ratios }) =>
      pairs.map((pair, at) => ({ sum: total(pair), gears: [pair[0]], ratios: [ratios[at]] })),
    );
  }

  /** Each class with its merit at a size of 0, and the `wider` ones that bound it. */
  *every(shape) {
    const [{ merit: prices, rules }, bands] = [SETTINGS, this.bands()];
    const steps = new Set([0, -1].map((end) => this.links[0]?.at(end).ratios[0] > 1));
    const splits = new Set([false, this.chain.question.shapes.some(({ pairs }) => pairs >= rules.block_pairs)]);
    const every = (...lists) => pathsOf(lists.reverse()).map((each) => each.reverse()); // the last changing fastest
    for (const [tooFast, splitBlock] of every([false, true], [...splits])) {
      const fastest = { held: !tooFast, maxVelocity: tooFast ? Infinity : prices.max_velocity };
      const usual = { held: !tooFast, maxVelocity: Math.min(prices.usual_velocity, fastest.maxVelocity) };
      const widest = { grade: null, withinTolerance: false, pace: fastest, splitBlock, stepsUp: null };
      for (const [{ grade, withinTolerance }, stepsUp, brisk] of every(bands, [...steps], [false, true])) {
        const kind = { grade, withinTolerance, pace: brisk ? fastest : usual, splitBlock, stepsUp };
        const merit = {
          ...shape,
          grade_width: widthOf(grade),
          too_fast: tooFast,
          misses_tolerance: !withinTolerance,
          split_block: splitBlock,
          departures: shape.departures + stepsUp + brisk,
        };
        yield { kind, merit, wider: grade === bands[0].grade ? [widest] : [widest, { ...kind, grade: null }] };
      }
    }
  }

  /** Undefined where the class is plainly empty, and CROWDED where it cannot be searched. */
  plan({ grade, withinTolerance, pace, splitBlock, stepsUp }) {
    const key = JSON.stringify([grade, withinTolerance]);
    const { windows, groups } = remembered(this.listed, key, () => this.list(grade, withinTolerance));
    if (!groups || groups === CROWDED) return groups;
    const [lists, { block_pairs, block_gap }] = [this.links.slice(), SETTINGS.rules];
    if (lists.length && stepsUp !== null) lists[0] = lists[0].filter(({ ratios }) => ratios[0] > 1 === stepsUp);
    for (const [at, { pairs, backGear }] of this.chain.question.shapes.entries()) {
      const slides = ({ gears }) => gears.every((teeth, pair) => !pair || teeth - gears[pair - 1] >= block_gap);
      if (backGear) lists.push(eitherWay(groups[at]));
      else lists.push(pairs >= block_pairs && !splitBlock ? groups[at].filter(slides) : groups[at]);
    }
    const plan = lists.every((list) => list.length) ? layOut(this.chain, lists, windows, pace) : undefined;
    this.work += A_PLAN + A_CANDIDATE * total(groups.map((list) => list.length)) + (plan?.work ?? 0);
    return plan;
  }

  /** A short walk may show a class to be empty after all. */
  bound(kind) {
    return remembered(this.bounds, JSON.stringify(kind), () => {
      const plan = this.plan(kind);
      if (plan === CROWDED) return 0;
      if (leastSizeOf(plan) === Infinity) return Infinity;
      startWalk(plan, [Infinity, Infinity]);
      const status = goOn(plan, A_GLANCE);
      this.work += plan.work;
      return status === DONE ? Infinity : leastSizeOf(plan);
    });
  }

  /** Each grade, the strictest first, within the textbook tolerance and not. */
  bands() {
    const sameBand = (one) => (other) => one.low === other.low && one.high === other.high;
    const grades = [...SETTINGS.grades].reverse().filter((grade, at, all) => all.findIndex(sameBand(grade)) === at);
    const errorsAt = (term) =>
      stepErrors(
        [-1, 1].map((side) => this.tolerated(term, side, 0)),
        [term, term],
      );
    // All that is within the tolerance meets this grade.
    const last = grades.findIndex((grade) => this.chain.terms.every((term) => admits(grade, ...errorsAt(term))));
    return [
      ...grades.slice(0, last < 0 ? undefined : last + 1).map((grade) => ({ grade, withinTolerance: true })),
      ...grades.map((grade) => ({ grade, withinTolerance: false })),
    ];
  }

  /** The speed at one end of the tolerance: the `side` is -1 or 1. */
  tolerated({ nominal }, side, play) {
    return nominal * (1 + (side * (this.tolerance + play)) / 100);
  }

  list(grade, withinTolerance) {
    const { terms, speed, question } = this.chain;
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
function eitherWay(backGears) {
  const unlike = backGears.filter(({ gears }) => gears[0] !== gears[1]);
  return [...backGears, ...unlike.map(({ sum, gears, ratios }) => ({ sum, gears: [gears[1], gears[0]], ratios }))];
}
