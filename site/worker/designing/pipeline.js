// The one way from a request to its best drive, as drives/designing/pipeline.py takes it.
"use strict";

const OTHER_FORMULAS = 4; // that are shown beside the best

/**
 * The best `drive` of the first pool that has one, and the `lines` of the formulas worth showing beside it.
 * `formulas` has the lists that are tried in turn. The practical rules are the last thing given up.
 */
function bestDrive({ request, formulas, ruled }, report) {
  const chooser = new Chooser(request, report);
  const layouts = ruled ? [true, false] : [false];
  for (const pool of layouts.flatMap((each) => formulas.map((own) => ({ ruled: each, formulas: own })))) {
    const byTeeth = chooser.bestOfPool(pool);
    if (!byTeeth) continue;
    if (request.sizing && byTeeth.accurate) {
      const first = bestWithPower(chooser, pool, byTeeth);
      const both = pool.formulas === formulas[0] ? [pool, { ...pool, formulas: formulas[1] }] : [pool];
      const { drive, proved } = withoutNeedlessPair(chooser, withFurtherSearches(chooser, first, both), pool);
      const forTheLoad = drive.candidate.links > first.drive.candidate.links;
      return { drive: { ...rowOf(chooser, drive), forTheLoad }, ruled: pool.ruled, proved, lines: [] };
    }
    return { drive: rowOf(chooser, byTeeth), ruled: pool.ruled, proved: true, lines: linesOf(chooser, pool, byTeeth) };
  }
  return undefined;
}

/** A constant pair near 1:1 is left out where a drive without it is as good, and costs no more. */
function withoutNeedlessPair(chooser, winner, firstPool) {
  const [{ candidate, ratio, merit }, { ruled, formulas }] = [winner.drive, winner.pool ?? firstPool];
  if (chooser.request.belt || candidate.links !== 1) return winner;
  if (roundedTo(Math.abs(ratio - 1), 9) > SETTINGS.merit.needless_pair) return winner;
  const competitors = [candidate.formula, ...formulas.filter(isPlain)];
  const pool = { ruled, formulas: formulas.filter((each) => gearsOf(each) <= Math.max(...competitors.map(gearsOf))) };
  const byTeeth = chooser.bestOnFronts(pool, 0);
  const direct = byTeeth?.accurate && bestWithPower(chooser, pool, byTeeth);
  return direct && direct.drive.accurate && direct.drive.serves && doesWithoutLink(direct.drive.merit, merit)
    ? direct
    : winner;
}

function doesWithoutLink(direct, linked) {
  const facts = ["lacks_room", "too_fast", "misses_tolerance", "split_block", "back_gear", "large_group"];
  const [own, other] = [direct, linked].map((merit) => facts.map((fact) => merit[fact]));
  return direct.gears < linked.gears && compare(own, other) <= 0 && costOf(direct) <= costOf(linked);
}

/** Carrying the load counts for more than gears do. More gears in the box come before a second link. */
function withFurtherSearches(chooser, first, pools) {
  let best = first;
  for (const links of linkCounts(chooser.request)) {
    for (const pool of pools.slice(Number(links <= first.drive.candidate.links))) {
      if (!mayBeMended(best.drive, chooser.request)) return best;
      const byTeeth = chooser.bestOnFronts(pool, links);
      if (!byTeeth?.accurate) continue;
      const winner = bestThatFits(chooser, new Sizer(chooser.request.sizing), pool, byTeeth, BUDGET_FOR_MORE_GEARS);
      if (winner && compare(faultsOf(winner.drive), faultsOf(best.drive)) < 0) best = { ...winner, proved: false, pool };
    }
  }
  return best;
}

/** By the first step of the order of merit, the gravest first: no module serves, a part lacks room, a belt fails. */
const faultsOf = ({ serves, hasRoom, merit }) => [!serves, !(serves && hasRoom), !serves || merit.lacks_room];

/** Whether it has a fault that other teeth could cure. They cannot where none of the belts carries the load. */
function mayBeMended(drive, request) {
  const [, inTheBox, anywhere] = faultsOf(drive);
  if (inTheBox || !(anywhere && request.belt)) return inTheBox;
  return requestLinks(request, 1, false)[0].pairs.some((pulleys) => rateBelt(pulleys, dutyOf(request)).fits);
}

/** A finished drive as the page takes it. */
function rowOf(chooser, { candidate, constant, ratio, merit }) {
  const { direct, terms } = chooser.gearbox(candidate);
  const { scatter, grade } = judge(direct.map((speed) => speed * ratio), terms);
  const { formula, teeth } = candidate;
  const links = constant.length ? { links: constant, belt: Boolean(chooser.request.belt) } : {};
  const size = total(parseTeeth(teeth).map(sumOfGroup));
  return { formula, teeth, size, scatter, grade, split_block: merit.split_block, ...links };
}

/** Each formula's `best` drive and its most `accurate`, the best formula first. */
function linesOf(chooser, { ruled, formulas }, winner) {
  const { formula: own, links } = winner.candidate;
  const others = formulas.filter((formula) => formula !== own && (isPlain(formula) || !isPlain(own))).slice(0, OTHER_FORMULAS);
  const lines = [own, ...others].flatMap((formula) => {
    const best = formula === own ? winner : chooser.bestOnFronts({ ruled, formulas: [formula] }, links);
    if (!best) return [];
    // The last row of a front is no less accurate than its best row, and it is far quicker to find from there.
    const toBeat = [[0, best.candidate.score]];
    const last = frontRows(chooser.request, formula, ruled, links, toBeat).findLast((row) => row.stepsUp);
    return { best, last };
  });
  return lines
    .sort((a, b) => compare(standing(a.best), standing(b.best)))
    .map(({ best, last }) => ({
      best: rowOf(chooser, best),
      accurate: rowOf(chooser, chooser.gearbox(last).mostAccurate()[0]),
    }));
}
