// Steps 3 to 5 for a request with a power, as drives/designing/powered.py takes them.
"use strict";

const [ROWS_SIZED, LINKS_SIZED, FORMULAS_SIZED] = [40, 3, 8];
const [MOST_WORK, WORK_ON_MORE_GEARS] = [2 ** 30, 2 ** 28];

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
  const winner = bestWithRoom(chooser, sizer, pool, byTeeth, MOST_WORK);
  return winner ?? { drive: bestOfRows(chooser, sizer, pool, byTeeth), proved: false };
}

/** The best `drive` of all teeth that leave room in the box, as far as `mostWork` finds any. */
function bestWithRoom(chooser, sizer, pool, byTeeth, mostWork) {
  const [{ request }, { formula, links }] = [chooser, byTeeth.candidate];
  const levels = byGears(pool).filter(([first]) => gearsOf(first) >= gearsOf(formula));
  const search = new SearchInMillimetres(chooser, sizer, pool.ruled, mostWork);
  for (const series of byBelts(request, links)) {
    for (const formulas of levels) {
      const drive = search.best(series, formulas);
      if (drive) return { drive, proved: search.proved && links < 2 };
    }
  }
  return undefined;
}

/** What each link may be: with the belts that carry the load, and then with the others, as far as there are any. */
function byBelts(request, links) {
  const series = requestLinks(request, links, false);
  if (!request.belt) return [series];
  const [{ pairs, ratios }, ...rest] = series;
  const fits = pairs.map((pulleys) => rateBelt(pulleys, dutyOf(request)).fits);
  const only = (list, kind) => list.filter((_, at) => fits[at] === kind);
  const kinds = [true, false].filter((kind) => fits.includes(kind));
  return kinds.map((kind) => [{ pairs: only(pairs, kind), ratios: only(ratios, kind) }, ...rest]);
}

/** Puts questions to the search in millimetres, within some work for all of them, and judges what it meets. */
class SearchInMillimetres {
  constructor(chooser, sizer, ruled, mostWork) {
    Object.assign(this, { chooser, sizer, ruled, workLeft: mostWork, proved: true, drives: new Map() });
  }

  best(series, formulas) {
    if (this.workLeft <= 0) {
      this.proved = false;
      return undefined;
    }
    const [{ request }, judged] = [this.chooser, (found) => this.judged(found)];
    const { found, proved, work } = bestInMillimetres(request, formulas, this.ruled, series, judged, this.workLeft);
    [this.proved, this.workLeft] = [this.proved && proved, this.workLeft - work];
    return found && this.sized(found, true);
  }

  sized({ formula, teeth, constant, ratios }, shelter) {
    const gearbox = this.chooser.gearbox({ formula, teeth, links: constant.length, size: 0 });
    const drive = constant.length ? gearbox.through(constant, ratios) : gearbox.mostAccurate()[0];
    return sizedDrive(drive, this.chooser.request, this.sizer, shelter);
  }

  /** The belts of one search all carry the load or all fail to, so only the room in the box counts. */
  judged(found) {
    const sized = () => this.sized(found, false);
    const { accurate, serves, hasRoom, merit, raised } = remembered(this.drives, JSON.stringify(found), sized);
    return { merit: accurate && serves && hasRoom ? { ...merit, lacks_room: false } : undefined, raised };
  }
}

/** The best in millimetres among the rows of the fronts that are best by teeth. */
function bestOfRows(chooser, sizer, { ruled, formulas }, byTeeth) {
  const [{ request }, { formula: own, links }] = [chooser, byTeeth.candidate];
  const byStanding = (drives) => drives.sort((a, b) => compare(standing(a), standing(b)));
  const tried = [own, ...formulas.slice(0, FORMULAS_SIZED).filter((formula) => formula !== own)];
  const rows = tried.flatMap((formula) => frontRows(request, formula, ruled, links));
  const ways = byStanding(rows.map((row) => chooser.finish(row)))
    .slice(0, ROWS_SIZED)
    .flatMap(({ candidate }) => byStanding(chooser.gearbox(candidate).everyWay()).slice(0, LINKS_SIZED));
  return bestOf([byTeeth, ...ways].map((way) => (way.accurate ? sizedDrive(way, request, sizer) : way)));
}
