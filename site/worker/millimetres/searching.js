// The contest among the classes, as searching.py holds it: the same steps, the same count of work and the same ties.
"use strict";

const A_SIZING = 1 << 20; // of work
const [FIRST_RISE, QUICKENING] = [0.01, 1.25];
const MOST_RAISED = 24; // drives whose layouts need larger modules
const PLANS_KEPT = 48;
const HUGE = 1e9;

/**
 * The drive that fits and is best, of all teeth of some formulas, with a constant link from each list in `links`.
 * It gives what is `found`, as {formula, teeth, constant, ratios}, whether that is `proved` best, and its `work`.
 * `judged` gives a drive's `merit` once it is really sized, unless it does not fit, and whether its layout is `raised`.
 */
function bestInMillimetres(request, formulas, ruled, links, judged, mostWork) {
  const contest = new Contest(judged, mostWork);
  for (const [place, formula] of formulas.entries()) {
    const question = questionOf(request, formula, ruled, links.length);
    if (!question) continue;
    const [classes, shape] = [
      new Classes(chainOf(request, worksOf(request), question, formula, links)),
      meritOfFormula(formula),
    ];
    for (const each of classes.every({ ...shape, gears: shape.gears + 2 * links.length })) {
      contest.enter({ ...each, place, classes, bounded: false, rise: FIRST_RISE });
    }
  }
  return contest.run();
}

class Contest {
  constructor(judged, mostWork) {
    Object.assign(this, {
      judged,
      mostWork,
      plans: new Map(),
      waiting: [],
      entered: 0,
      unsettled: [],
      raised: new Set(),
      best: undefined,
      work: 0,
    });
  }

  enter(own) {
    own.number ??= this.entered++;
    own.rank = rankOf(own.merit);
    // The best bound stands last, and of equals the first that was entered.
    let [low, high] = [0, this.waiting.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.waiting[middle];
      if ((compare(other.rank, own.rank) || other.number - own.number) > 0) low = middle + 1;
      else high = middle;
    }
    this.waiting.splice(low, 0, own);
  }

  run() {
    while (this.waiting.length && this.mayWin(this.waiting.at(-1).rank)) {
      const own = this.waiting.pop();
      const least = this.mayGoOn() ? this.advance(own) : undefined;
      if (least === undefined) this.unsettled.push(own.rank);
      else if (least < Infinity) {
        own.merit.size = Math.max(least, own.merit.size);
        this.enter(own);
      }
    }
    return { found: this.best?.found, proved: !this.unsettled.some((rank) => this.mayWin(rank)), work: this.work };
  }

  mayGoOn() {
    return this.work < this.mostWork && this.raised.size < MOST_RAISED;
  }

  mayWin(bound) {
    return !this.best || compare(bound, this.best.rank) <= 0;
  }

  /** Take a class's next step, each dearer than the last. It gives its new bound, or nothing where it is given up. */
  advance(own) {
    const [{ classes }, before] = [own, own.classes.work];
    const wider = own.wider.shift();
    const [bound, plan] = wider ? [classes.bound(wider)] : [undefined, this.planOf(own)];
    this.work += classes.work - before;
    if (wider || plan === CROWDED) return bound;
    if (plan && own.bounded) return this.search(own, plan);
    own.bounded = true;
    return leastSizeOf(plan);
  }

  /** Only the plans that were last used are kept. */
  planOf(own) {
    const plan = this.plans.get(own) ?? own.classes.plan(own.kind);
    this.plans.delete(own);
    this.plans.set(own, plan);
    if (this.plans.size > PLANS_KEPT) this.plans.delete(this.plans.keys().next().value);
    return plan;
  }

  /** Judge the drives of a class up to a little above its bound. */
  search(own, plan) {
    const limit = [own.merit.size * (1 + own.rise), Infinity];
    const beaten = () => compare(this.toBeat(own.merit), limit) <= 0;
    const lowest = () => (beaten() ? this.toBeat(own.merit) : limit);
    own.rise *= QUICKENING;
    startWalk(plan, lowest());
    while (this.mayGoOn()) {
      const status = goOn(plan, this.mostWork - this.work);
      this.work += plan.work;
      if (status === DONE) return beaten() ? Infinity : plan.beyond;
      if (status === FOUND) {
        this.tryDrive(own, plan);
        [plan.limit, plan.limitError] = lowest();
      }
    }
    return undefined;
  }

  /** The size and the error at which a drive of a class equals the best so far. */
  toBeat(merit) {
    const huge = { ...merit, size: HUGE };
    if (!this.best || compare(rankOf(huge), this.best.rank) < 0) return [Infinity, Infinity];
    const best = this.best.merit;
    return [(best.size * costOf({ ...best, size: HUGE })) / costOf(huge), best.error];
  }

  /** The walk's tests are generous, so a drive counts only as the real sizing and the real order find it. */
  tryDrive({ place, classes: { chain } }, plan) {
    this.work += A_SIZING;
    const stages = plan.stages.slice(0, -1);
    const pairsOf = ({ candidate: { sum, gears } }) => gears.map((driving) => [driving, sum - driving]);
    const textOf = (stage) =>
      pairsOf(stage)
        .map(pairText)
        .join(stage.backGear ? "*" : ",") + (stage.backGear ? ",1" : "");
    const [links, groups] = [stages.slice(0, chain.links.length), stages.slice(chain.links.length)];
    const found = {
      formula: chain.formula,
      teeth: groups.map(textOf).join(" "),
      constant: links.flatMap(pairsOf),
      ratios: links.map(({ candidate }) => candidate.ratios[0]),
    };
    const { merit, raised } = this.judged(found);
    if (raised) this.raised.add(JSON.stringify(found));
    if (!merit) return;
    const [rank, tie] = [
      rankOf(merit),
      [place, ...stages.flatMap(({ candidate }) => [candidate.sum, ...candidate.gears])],
    ];
    if (!this.best || (compare(rank, this.best.rank) || compare(tie, this.best.tie)) < 0) {
      this.best = { rank, tie, merit, found };
    }
  }
}
