// Step 4: from a candidate's teeth to whole drives, as drives/designing/finishing.py has them.
// A finished drive is {candidate, constant, accurate, serves, merit}. `constant` has its links as pairs.
"use strict";

/** The speeds that each grade, and the textbook tolerance, allow on each step, and the widest score that meets it. */
function bandsOf({ run }) {
  const terms = selectionOf(run);
  const bandOf = (errorsAt, width) => {
    const ends = terms.map((term) => errorsAt(term).map((error, end) => error + (end ? ROUND_OFF : -ROUND_OFF)));
    const allowed = ends.map((own, step) => own.map((w) => terms[step].standard + (terms[step].exact * w) / 100));
    return { width, allowed, widestScore: 2 * Math.max(...ends.flat().map((w) => Math.abs(w - SETTINGS.centre))) };
  };
  const limit = toleranceLimit(run.stride);
  const tolerated = (term) => stepErrors([1 - limit / 100, 1 + limit / 100].map((f) => f * term.nominal), [term, term]);
  return {
    tolerance: bandOf(tolerated),
    strictestFirst: SETTINGS.grades.map((grade) => bandOf(() => [grade.low, grade.high], widthOf(grade))).reverse(),
  };
}

const sumOfGroup = ([[slowest]]) => total(slowest);

/** All that the teeth settle, whatever the constant links. */
function meritOfTeeth({ formula, teeth, links, size }) {
  const merit = meritOfFormula(formula);
  return { ...merit, gears: merit.gears + 2 * links, size, split_block: parseTeeth(teeth).some(splitsBlock) };
}

/** A candidate, and the ways to finish it. */
class Gearbox {
  constructor(request, bands, candidate) {
    Object.assign(this, { request, bands, candidate });
    this.groups = parseTeeth(candidate.teeth);
    this.terms = pathTerms(request.run, candidate.formula);
    this.direct = speedsOf(this.groups, request.motor ?? 1);
    this.own = meritOfTeeth(candidate);
    this.graded = bands.strictestFirst.map((band) => ({ width: band.width, ...this.ratiosWithin(band) }));
    this.tolerated = this.ratiosWithin(bands.tolerance);
  }

  /** With each link that keeps a grade, the most accurate first. Otherwise as `mostAccurate`. */
  everyWay() {
    const { request, candidate, graded } = this;
    if (candidate.links !== 1) return this.mostAccurate();
    const [{ pairs, ratios }] = requestLinks(request, 1, false);
    const most = Math.min(Math.max(...graded.map((each) => each.most)), candidate.stepsUp === false ? 1 : Infinity);
    const ways = [];
    for (let at = countBelow(ratios, Math.min(...graded.map((each) => each.least))); ratios[at] <= most; at += 1) {
      ways.push(this.through([pairs[at]], [ratios[at]]));
    }
    if (!ways.length) return this.mostAccurate();
    const byError = (a, b) => a.merit.error - b.merit.error || total(a.constant[0]) - total(b.constant[0]);
    ways.sort(byError);
    if (!request.belt || request.sizing) return ways;
    // Belts that come as near to the best as balance asks are equally accurate, and the smallest of them wins.
    const near = ways[0].merit.error + SETTINGS.balance;
    for (const { merit } of ways) merit.error = Math.max(merit.error, near);
    return ways.sort(byError);
  }

  /** With the few links that leave the least errors, the best first; or at the balancing input speed. */
  mostAccurate() {
    const { request, candidate, direct, terms } = this;
    if (!request.motor) return [this.through([], [balancingFactor(direct, terms)])];
    if (!candidate.links) return [this.through([], [1])];
    const found = bestLinks(direct, terms, requestLinks(request, candidate.links));
    return found.map(({ links, ratios }) => this.through(links, ratios));
  }

  /** The drive with these links, whose `ratios` include a belt's slip. With no motor, that is the input speed. */
  through(constant, ratios) {
    const [ratio, firstLink] = [product(ratios), constant.length ? ratios[0] : 1];
    const within = ({ least, most }) => least <= ratio && ratio <= most;
    const errors = stepErrors(this.direct.map((speed) => speed * ratio), this.terms);
    const merit = {
      ...this.own,
      grade_width: this.graded.find(within)?.width ?? Infinity,
      error: roundedTo(Math.max(...errors.map((error) => Math.abs(error - SETTINGS.centre))), 9),
      too_fast: this.tooFast(firstLink, ratio),
      misses_tolerance: !within(this.tolerated),
      departures: this.own.departures + (firstLink > 1),
      shortfall: this.shortfall(constant),
    };
    return { candidate: this.candidate, constant, ratio, accurate: merit.grade_width < Infinity, serves: true, merit };
  }

  /** The least and the greatest ratio of the links that keep a band. */
  ratiosWithin({ allowed }) {
    const ends = (end) => this.direct.map((speed, path) => allowed[this.terms[path].step - 1][end] / speed);
    return { least: Math.max(...ends(0)), most: Math.min(...ends(1)) };
  }

  /** Whether a shaft before the spindle passes both the motor's speed and the spindle's top speed. */
  tooFast(firstLink, ratio) {
    const { motor } = this.request;
    if (!motor) return false;
    let [shaft, early] = [motor * ratio, motor * firstLink];
    for (const group of this.groups) [early, shaft] = [Math.max(early, shaft), shaft * choiceRatio(group.at(-1))];
    return early > Math.max(motor, shaft) * (1 + SLACK);
  }

  /** The teeth by which the constant pair and the first group miss the rule of shaft clearance. */
  shortfall(constant) {
    if (constant.length <= (this.request.belt ? 1 : 0)) return 0;
    const [pair, [first], clearance] = [constant.at(-1), this.groups, SETTINGS.rules.shaft_clearance];
    return Math.max(pair[1] + clearance - sumOfGroup(first), first.at(-1)[0][0] + clearance - total(pair), 0);
  }
}
