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
      const isCramped = first.drive.serves && !first.drive.hasRoom && pool.formulas === formulas[0];
      const { drive, proved } = (isCramped && withMoreGears(chooser, { ...pool, formulas: formulas[1] })) || first;
      return { drive: rowOf(chooser, drive), ruled: pool.ruled, proved, lines: [] };
    }
    return { drive: rowOf(chooser, byTeeth), ruled: pool.ruled, proved: true, lines: linesOf(chooser, pool, byTeeth) };
  }
  return undefined;
}

/** Room for the parts counts for more than gears do. This is a pool's best drive with a power, if it has room. */
function withMoreGears(chooser, pool) {
  const byTeeth = chooser.bestOfPool(pool);
  if (!byTeeth?.accurate) return undefined;
  const winner = bestWithRoom(chooser, new Sizer(chooser.request.sizing), pool, byTeeth, WORK_ON_MORE_GEARS);
  return winner && { ...winner, proved: false };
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
