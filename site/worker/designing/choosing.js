// Step 5: the best of the finished drives, as drives/designing/choosing.py finds it.
// Each candidate has a `bound`, the best standing that its teeth could reach. They are finished in its order, until
// none can win. A pool is {ruled, formulas}.
"use strict";

const [SERVES, DOES_NOT_SERVE, INACCURATE] = [0, 1, 2];

const byGears = ({ formulas }) =>
  [...new Set(formulas.map(gearsOf))].map((gears) => formulas.filter((formula) => gearsOf(formula) === gears));

/** The first by `compare` is the best. Drives that meet no grade come last, by their errors. */
function standing({ accurate, serves, merit }) {
  if (!accurate) return [INACCURATE, merit.error, merit.gears, merit.size];
  return [serves ? SERVES : DOES_NOT_SERVE, ...rankOf(merit)];
}

/** Of equals, the first. */
function bestOf(drives) {
  const better = (best, drive) => (!best || compare(standing(drive), standing(best)) < 0 ? drive : best);
  return drives.filter(Boolean).reduce(better, undefined);
}

/** A second constant link only where no drive with one meets a grade. */
function withFewestLinks(request, bestWith) {
  const [first, second] = linkCounts(request);
  const single = bestWith(first);
  if (!second || single?.accurate) return single;
  const double = bestWith(second);
  if (!single || !double) return single ?? double;
  return worthASecondLink(double.accurate, single.merit.error - double.merit.error) ? double : single;
}

/** Chooses by teeth among the candidates for one selection. */
class Chooser {
  constructor(request, report = () => {}) {
    Object.assign(this, { request, report, bands: bandsOf(request) });
  }

  gearbox(candidate) {
    return new Gearbox(this.request, this.bands, candidate);
  }

  bestOfPool(pool) {
    return withFewestLinks(this.request, (links) => this.bestOnFronts(pool, links));
  }

  /** The strictest grade is searched first. That is quick, and its winner rules out most of the other rows. */
  bestOnFronts(pool, links) {
    let best;
    const strictest = [[0, this.bands.strictestFirst[0].widestScore]];
    for (const formulas of byGears(pool)) {
      for (const [pass, within] of [strictest, []].entries()) {
        for (const [done, formula] of formulas.entries()) {
          const toBeat = this.toBeat(best, formula, links);
          if (!toBeat) continue;
          this.report((pass + done / formulas.length) / 2);
          best = this.bestAmong(frontRows(this.request, formula, pool.ruled, links, [...within, ...toBeat]), best);
        }
      }
    }
    return best;
  }

  /** The best of some candidates, or the `best` so far where none beats it. */
  bestAmong(rows, best) {
    const bounded = rows.map((row) => ({ row, bound: this.bound(row.score, meritOfTeeth(row)) }));
    for (const { row, bound } of bounded.sort((a, b) => compare(a.bound, b.bound))) {
      if (best && compare(standing(best), bound) <= 0) break;
      best = bestOf([best, this.finish(row)]);
    }
    return best;
  }

  /** With its best constant links by the order of merit. */
  finish(row) {
    return bestOf(this.gearbox(row).everyWay());
  }

  /** No drive with this merit of its teeth, and this score, has a better standing. */
  bound(score, merit) {
    const { strictestFirst, tolerance } = this.bands;
    const grade = strictestFirst.find(({ widestScore }) => score <= widestScore);
    if (!grade) return [INACCURATE, 0];
    return [SERVES, ...rankOf({ ...merit, grade_width: grade.width, misses_tolerance: score > tolerance.widestScore })];
  }

  /** The score that a formula's rows need, size by size, to beat the best so far. Undefined where no row can. */
  toBeat(best, formula, links) {
    if (!best?.accurate) return [];
    const [leader, own] = [standing(best), { ...meritOfFormula(formula), split_block: this.alwaysSplits(formula) }];
    const largest = groupsOf(formula).length * this.request.limits.max_sum;
    const loses = (size, score) =>
      compare(leader, this.bound(score, { ...own, gears: own.gears + 2 * links, size })) <= 0;
    if (loses(0, 0)) return undefined;
    // The bound changes only at a grade's score. From the size at which one just past it loses, rows must be within.
    const scores = [-1, ...[this.bands.tolerance, ...this.bands.strictestFirst].map((band) => band.widestScore)];
    const points = scores.map((score) => {
      let [low, high] = [0, largest + 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (loses(middle, score + Math.abs(score) * Number.EPSILON)) high = middle;
        else low = middle + 1;
      }
      return [low, score];
    });
    return points.filter(([size]) => size <= largest);
  }

  /** On the sum S, ratios that differ by a factor q have driving gears at most S · ln(q) / 4 teeth apart. */
  alwaysSplits(formula) {
    const { block_pairs, block_gap } = SETTINGS.rules;
    return groupsOf(formula).some((group) => {
      const ranges = this.bands.strictestFirst.map(({ allowed }) => allowed[spanOf(group)][1] / allowed[0][0]);
      const widest = Math.max(...ranges) ** (1 / (group.pairs - 1));
      return group.pairs >= block_pairs && (this.request.limits.max_sum * Math.log(widest)) / 4 < block_gap;
    });
  }
}
