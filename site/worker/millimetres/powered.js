// Steps 3 to 5 for a request with a power, as drives/designing/powered.py takes them.
"use strict";

const [ROWS_SIZED, LINKS_SIZED, FORMULAS_SIZED] = [40, 3, 8];
const [BUDGET, BUDGET_FOR_MORE_GEARS] = [2 ** 30, 2 ** 28];

/** The same drive, with its merit in millimetres. */
function sizedDrive(drive, request, sizer, shelter = true) {
  const { candidate, constant, ratio, merit } = drive;
  const whole = {
    motor: request.motor ?? ratio,
    stages: [...constantStages({ links: constant, belt: request.belt }), ...parseTeeth(candidate.teeth)],
    terms: selectionOf(request.run),
    formula: candidate.formula,
  };
  const { passed, fits, hasRoom, centreDistances, pitchLine, raised } = sizer.measure(whole, shelter);
  const inMillimetres = {
    size: centreDistances,
    lacks_room: !fits,
    too_fast: merit.too_fast || pitchLine > SETTINGS.merit.max_velocity,
    departures: merit.departures + (pitchLine > SETTINGS.merit.usual_velocity),
    shortfall: 0,
  };
  return { ...drive, serves: passed, hasRoom, raised, merit: { ...merit, ...inMillimetres } };
}

/**
 * The best `drive` of all teeth that fits, which may be `proved` so; where none fits, the best of the fronts' rows.
 * `byTeeth` is the pool's best drive with no power. It settles the number of links and the fewest gears.
 */
function bestWithPower(chooser, pool, byTeeth) {
  const sizer = new Sizer(chooser.request.sizing);
  const winner = bestThatFits(chooser, sizer, pool, byTeeth, BUDGET);
  return winner ?? { drive: bestOfFrontRows(chooser, sizer, pool, byTeeth), proved: false };
}

/** The best `drive` of all teeth whose parts have room, as far as the `budget` finds any. */
function bestThatFits(chooser, sizer, pool, byTeeth, budget) {
  const [{ request }, { formula, links }] = [chooser, byTeeth.candidate];
  const byGearCount = byGears(pool).filter(([first]) => gearsOf(first) >= gearsOf(formula));
  const searches = new Searches(chooser, sizer, pool.ruled, budget);
  for (const series of goodBeltsFirst(request, links)) {
    for (const formulas of byGearCount) {
      const drive = searches.best(series, formulas);
      if (drive) return { drive, proved: searches.proved && links < 2 };
      searches.budget = Math.min(searches.budget, BUDGET_FOR_MORE_GEARS);
    }
  }
  return undefined;
}

/** What each link may be: with the belts that carry the load, and then with the others, as far as there are any. */
function goodBeltsFirst(request, links) {
  const series = requestLinks(request, links, false);
  if (!request.belt) return [series];
  const [{ pairs, ratios }, ...rest] = series;
  const fits = pairs.map((pulleys) => rateBelt(pulleys, dutyOf(request)).fits);
  const only = (list, kind) => list.filter((_, at) => fits[at] === kind);
  const kinds = [true, false].filter((kind) => fits.includes(kind));
  return kinds.map((kind) => [{ pairs: only(pairs, kind), ratios: only(ratios, kind) }, ...rest]);
}

/** Searches in millimetres that share one `budget`, and that size each drive only once. */
class Searches {
  constructor(chooser, sizer, ruled, budget) {
    Object.assign(this, { chooser, sizer, ruled, budget, proved: true, drives: new Map() });
  }

  best(series, formulas) {
    if (this.budget <= 0) {
      this.proved = false;
      return undefined;
    }
    const [{ request }, judge] = [this.chooser, (found) => this.judge(found)];
    const { found, proved, work } = bestInMillimetres(request, formulas, this.ruled, series, judge, this.budget);
    [this.proved, this.budget] = [this.proved && proved, this.budget - work];
    return found && this.sized(found, true);
  }

  sized({ formula, teeth, constant, ratios }, shelter) {
    const gearbox = this.chooser.gearbox({ formula, teeth, links: constant.length, size: 0 });
    const drive = constant.length ? gearbox.through(constant, ratios) : gearbox.mostAccurate()[0];
    return sizedDrive(drive, this.chooser.request, this.sizer, shelter);
  }

  /** The belts of one search all carry the load or all fail to, so only the room in the box counts. */
  judge(found) {
    const sized = () => this.sized(found, false);
    const { accurate, serves, hasRoom, merit, raised } = remembered(this.drives, JSON.stringify(found), sized);
    return { merit: accurate && serves && hasRoom ? { ...merit, lacks_room: false } : undefined, raised };
  }
}

/** The best in millimetres among the rows of the fronts that are best by teeth. */
function bestOfFrontRows(chooser, sizer, { ruled, formulas }, byTeeth) {
  const [{ request }, { formula: own, links }] = [chooser, byTeeth.candidate];
  const byStanding = (drives) => drives.sort((a, b) => compare(standing(a), standing(b)));
  const tried = [own, ...formulas.slice(0, FORMULAS_SIZED).filter((formula) => formula !== own)];
  const rows = tried.flatMap((formula) => frontRows(request, formula, ruled, links));
  const ways = byStanding(rows.map((row) => chooser.finish(row)))
    .slice(0, ROWS_SIZED)
    .flatMap(({ candidate }) => byStanding(chooser.gearbox(candidate).everyWay()).slice(0, LINKS_SIZED));
  return bestOf([byTeeth, ...ways].map((way) => (way.accurate ? sizedDrive(way, request, sizer) : way)));
}
