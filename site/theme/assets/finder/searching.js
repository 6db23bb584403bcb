// Asking the search for fronts, and choosing among them as drives/designing/ does in the Python package.
// The page reaches all recommending through `recommend`. The search itself runs in the worker.
"use strict";

const LAYOUTS = ["practical", "textbook", "compact"];
const FRONTS_KEPT = 200;
const fronts = new Map();

const gradeRank = (name) => SETTINGS.grades.findIndex((grade) => grade.name === name);
const sameLimits = (one, other) => LIMITS.every((name) => one[name] === other[name]);
const gearCount = (row) => gearsOf(row.formula) + 2 * (row.links?.length ?? 0);
const layoutsUnder = (limits) =>
  LAYOUTS.filter((layout) => layout !== "textbook" || !sameLimits(limits, limitsOf(layout, limits)));

/** The layout asked for, if any. A textbook layout that would equal the practical one is the practical one. */
function askedLayout({ layout, limits }) {
  return layoutsUnder(limits).includes(layout) ? layout : layout === "textbook" ? "practical" : undefined;
}

/** The textbook layout takes each of its limits where it is the tighter. */
function limitsOf(layout, limits) {
  if (layout !== "textbook") return limits;
  const tighter = (name, end) => ({ [name]: end(limits[name], SETTINGS.textbook[name]) });
  return {
    ...limits,
    ...tighter("min_teeth", Math.max),
    ...tighter("min_ratio", Math.max),
    ...tighter("max_ratio", Math.min),
  };
}

/** A formula's front. With a motor, one constant pair is inside the search, or two in series are fitted after it. */
async function frontOf(request, formula, layout, inSeries, report) {
  const { run, motor, signal } = request;
  const [limits, terms, { rules }] = [limitsOf(layout, request.limits), pathTerms(run, formula), SETTINGS];
  const key = JSON.stringify([run, formula, layout, limits, motor, inSeries]);
  if (fronts.has(key)) return fronts.get(key);
  const { ratios } = distinctPairs(limits);
  if (!ratios.length) return [];
  const slides = ({ pairs, characteristic }) =>
    pairs === rules.block_pairs && Number(phiName(run.stride * characteristic)) >= rules.block_step;
  const question = {
    shapes: groupsOf(formula).map((group) => ({ ...group, slides: slides(group) })),
    aim: terms.map(({ standard, exact }) => (standard + (exact * SETTINGS.centre) / 100) / (motor ?? 1)),
    width: terms.map(({ exact }) => exact / (motor ?? 1)),
    limits,
    rules: layout !== "compact" && rules,
    margin: SETTINGS.margin,
    inputs: motor && [ratios[0] ** inSeries, ratios.at(-1) ** inSeries],
    constants: motor && inSeries === 1 && ratios,
  };
  const rows = (await inWorker(["designing"], "front", question, { signal, progress: report })).map((row) => {
    const teeth = parseTeeth(row.teeth);
    const verdict = motor ? constantsOf(teeth, terms, motor, limits, inSeries, 1)[0] : balance(teeth, terms);
    const name = `${layout[0].toUpperCase()}${row.size}`;
    const score = 2 * offCentre(verdict);
    return { ...row, ...verdict, formula, layout, name, score, searched: true, split_block: teeth.some(splitsBlock) };
  });
  if (fronts.size >= FRONTS_KEPT) fronts.clear();
  return fronts.set(key, rows).get(key);
}

const anyGraded = (lines) => lines.some(({ rows }) => rows.some(({ grade }) => grade));

/** Whether no row of a formula, even of the strictest grade and with whole blocks, could beat one already found. */
function outranked({ formula, rank }, lines, layout) {
  const [leader] = ranked(lines, layout);
  const ideal = { ...leader?.best, formula, grade: SETTINGS.grades.at(-1).name, split_block: false, size: 0 };
  return leader && compare(leader.order, orderOf(ideal, rank)) < 0;
}

/**
 * The `rows` of each formula of a pool that has any. A second constant pair is taken only where one will not do.
 * Formulas with overlap are many and come best first, so with `untilBeaten` the search ends at one that cannot win.
 */
async function searchPool(request, pool, layout, untilBeaten) {
  async function through(inSeries) {
    const lines = [];
    for (const [done, { formula, rank }] of pool.entries()) {
      if (untilBeaten && outranked({ formula, rank }, lines, layout)) break;
      const rows = await frontOf(request, formula, layout, inSeries, (share) =>
        request.progress((done + share) / pool.length),
      );
      if (rows.length) lines.push({ formula, rank, rows });
    }
    return lines;
  }
  const single = await through(1);
  if (!request.motor || anyGraded(single)) return single;
  const double = await through(2);
  return !single.length || anyGraded(double) ? double : single;
}

/** A formula's rows in some layouts. */
async function searchTables(request, formula, layouts) {
  const rows = [];
  for (const [done, layout] of layouts.entries()) {
    const progress = (share) => request.progress((done + share) / layouts.length);
    rows.push(...(await searchPool({ ...request, progress }, [{ formula }], layout)).flatMap((line) => line.rows));
  }
  return rows;
}

/** A searched row that the edition holds too gets its label. */
async function labelled(rows, run, formula) {
  const stored = formulasFor(run).includes(formula) ? rowsOf(await loadFormula(run, formula), run) : [];
  return rows.map((row) => {
    const same = stored.filter(({ teeth }) => teeth === row.teeth);
    return { ...row, label: (same.find(({ layout }) => layout === row.layout) ?? same[0])?.label };
  });
}

/** The method's order. `rank` is the formula's place by the textbook's preferences, which the build supplies. */
function orderOf(row, rank) {
  const [gears, score] = [gearCount(row), Math.round(row.score * 1e9)];
  if (!row.grade) return [1, score, gears, row.size, row.formula];
  return [0, gears, -gradeRank(row.grade), row.split_block, rank, row.size, score, row.formula];
}

/** Formulas, each {formula, rank, rows}, with the `best` of their rows in a layout, the best first. */
function ranked(formulas, layout) {
  const lines = formulas.map((line) => {
    const own = line.rows.filter((row) => row.layout === layout);
    const [best] = own.sort((a, b) => compare(orderOf(a, line.rank), orderOf(b, line.rank)));
    return { ...line, best, order: best ? orderOf(best, line.rank) : [2, gearsOf(line.formula), line.rank] };
  });
  return lines.sort((a, b) => compare(a.order, b.order));
}

/** The formulas that fit the ratio limits: the plain ones, and then two pools with overlap or a back gear. */
async function poolsOf({ run, limits }, layout) {
  const { pools, most } = await load(`formulas/${run.steps}.js`);
  return pools.map((pool, at) =>
    pool
      .filter(([formula]) => !tooWide(formula, run.stride, limitsOf(layout, limits)))
      .slice(0, at ? most : undefined)
      .map(([formula, rank]) => ({ formula, rank })),
  );
}

/** The request without the rules of a layout. It keeps that layout's limits, and its query now names them. */
function unruled(request, layout) {
  const limits = limitsOf(layout, request.limits);
  const tighter = LIMITS.filter((name) => limits[name] !== request.limits[name]);
  return { ...request, limits, layout: undefined, query: { ...request.query, ...only(limits, tighter), layout: "" } };
}

/** The ranked `lines` of the first pool that has rows, in the layout asked for or else compact, and their `request`. */
async function searchFormulas(request) {
  const asked = askedLayout(request) ?? "practical";
  const pools = await poolsOf(request, asked);
  for (const layout of new Set([asked, "compact"])) {
    const own = layout === asked ? request : unruled(request, asked);
    for (const [at, pool] of pools.entries()) {
      const lines = await searchPool(own, pool, layout, at > 0);
      if (lines.length) return { lines: ranked(lines, layout), request: own };
    }
  }
  return { lines: [], request, tried: pools.flat().length };
}

/** The ranked formulas, from the edition where it has the answer, and otherwise from a search. */
async function compareFormulas(request) {
  const { run, motor, limits } = request;
  if (!motor && sameLimits(limits, SETTINGS.limits) && formulasFor(run).length) {
    const formulas = (await load(`compare/${phiName(run.stride)}-${run.steps}.js`)).map((data) => ({
      ...data,
      rows: [...rowsOf(data, run), ...rowsOf({ ...data, tables: data.unsplit }, run)],
    }));
    const lines = ranked(formulas, askedLayout(request) ?? "practical");
    if (lines[0].best) return { lines, request };
  }
  return searchFormulas(request);
}

/**
 * What `design` recommends for {run, limits, layout, wholePowers, motor, belt, sizing, query, signal, progress}.
 *
 * `drive` is {formula, teeth, layout, searched} and, with a motor, its `links` as pairs, of which the first is a belt's
 * pulleys where `belt` is set. A row of a table keeps its `name` and `label`. `lines` are the formulas compared, the
 * best first, and `request` the one that was answered. With no drive, `tried` counts the formulas that were searched.
 */
async function recommend(request) {
  const answer = await compareFormulas(request);
  return { ...answer, drive: answer.lines[0]?.best };
}
