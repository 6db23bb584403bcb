// Asking the edition's tables, or the search, for fronts and for the drive that `design` recommends.
// The page reaches all recommending through `recommend`. The search itself runs in the worker.
"use strict";

const LAYOUTS = ["practical", "textbook", "compact"];
const FRONTS_KEPT = 200;
const fronts = new Map();

const gradeRank = (name) => SETTINGS.grades.findIndex((grade) => grade.name === name);
const sameLimits = (one, other) => LIMITS.every((name) => one[name] === other[name]);
const gearCount = (row) => gearsOf(row.formula) + 2 * ((row.links?.length ?? 0) - Boolean(row.belt));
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

/** The request as the worker takes it, under a layout's limits. */
function workerRequest({ run, limits, wholePowers, motor, belt, sizing }, layout) {
  return { run, limits: limitsOf(layout, limits), wholePowers, motor, belt, sizing };
}

/** A formula's front. With a motor, one constant pair is inside the search, or two in series are fitted after it. */
async function frontOf(request, formula, layout, inSeries, report) {
  const { run, motor, signal } = request;
  const own = workerRequest({ ...request, belt: false, sizing: undefined }, layout);
  const question = { request: own, formula, ruled: layout !== "compact", links: motor ? inSeries : 0 };
  const [key, terms] = [JSON.stringify([question, layout]), pathTerms(run, formula)];
  if (fronts.has(key)) return fronts.get(key);
  const rows = (await inWorker(["designing"], "tableFront", question, { signal, progress: report })).map((row) => {
    const teeth = parseTeeth(row.teeth);
    const verdict = motor ? constantsOf(teeth, terms, motor, own.limits, inSeries, 1)[0] : balance(teeth, terms);
    const name = `${layout[0].toUpperCase()}${row.size}`;
    const score = 2 * offCentre(verdict);
    return { ...row, ...verdict, formula, layout, name, score, searched: true, split_block: teeth.some(splitsBlock) };
  });
  if (fronts.size >= FRONTS_KEPT) fronts.clear();
  return fronts.set(key, rows).get(key);
}

/** A formula's rows in some layouts. They have a second constant pair only where one meets no grade. */
async function searchTables(request, formula, layouts) {
  const rows = [];
  const graded = (some) => some.some(({ grade }) => grade);
  for (const [done, layout] of layouts.entries()) {
    const progress = (share) => request.progress((done + share) / layouts.length);
    const single = await frontOf(request, formula, layout, 1, progress);
    const double = request.motor && !graded(single) ? await frontOf(request, formula, layout, 2, progress) : [];
    rows.push(...(!single.length || graded(double) ? double : single));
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

/** The formulas that fit the ratio limits: the plain ones with any other of no more gears, and then the rest. */
async function formulaLists({ run, limits }, layout) {
  const tried = await load(`tried/${run.steps}.js`);
  const every = tried.filter((formula) => !tooWide(formula, run.stride, limitsOf(layout, limits)));
  const mostGears = Math.max(0, ...every.filter(isPlain).map(gearsOf));
  const isFirst = (formula) => gearsOf(formula) <= mostGears;
  return [every.filter(isFirst), every.filter((formula) => !isFirst(formula))];
}

/** The request without the rules of a layout. It keeps that layout's limits, and its query now names them. */
function unruled(request, layout) {
  const limits = limitsOf(layout, request.limits);
  const tighter = LIMITS.filter((name) => limits[name] !== request.limits[name]);
  return { ...request, limits, layout: undefined, query: { ...request.query, ...only(limits, tighter), layout: "" } };
}

const bestRow = ({ rows }, layout) => rows.find((row) => row.best && row.layout === layout);

/** The edition's formulas, each with its `best` row in a layout, the best first. Of equals it is the first in `names`. */
async function storedLines(request, layout, names) {
  const { run, motor, limits, wholePowers, sizing } = request;
  if (motor || wholePowers || sizing || !sameLimits(limits, SETTINGS.limits) || !formulasFor(run).length) return [];
  const bands = bandsOf(request);
  const balanced = (row) => new Gearbox({ run }, bands, { ...row, links: 0 }).mostAccurate()[0];
  const lines = (await load(`compare/${phiName(run.stride)}-${run.steps}.js`)).map((data) => {
    const line = { formula: data.formula, rows: [...rowsOf(data, run), ...rowsOf({ ...data, tables: data.best }, run)] };
    const best = bestRow(line, layout);
    const rank = best?.grade ? [0, ...rankOf(balanced(best).merit)] : [best ? 1 : 2, gearsOf(line.formula)];
    return { ...line, best, order: [...rank, names.indexOf(line.formula)] };
  });
  return lines.sort((a, b) => compare(a.order, b.order));
}

/** The worker's answer, with its drives as rows of a layout. */
async function searchedAnswer(request, layout, formulas) {
  const folders = request.sizing ? ["designing", "sizing", "millimetres"] : ["designing"];
  const question = { request: workerRequest(request, layout), formulas, ruled: layout !== "compact" };
  const found = await inWorker(folders, "bestDrive", question, request);
  if (!found) return { lines: [], request, tried: formulas.flat().length };
  const asRow = (drive) => ({ ...drive, layout: found.ruled ? layout : "compact", searched: true });
  return {
    drive: asRow(found.drive),
    proved: found.proved,
    lines: found.lines.map(({ best, accurate }) => ({ formula: best.formula, best: asRow(best), rows: [asRow(accurate)] })),
    request: found.ruled === question.ruled ? request : unruled(request, layout),
  };
}

/**
 * What `design` recommends for {run, limits, layout, wholePowers, motor, belt, sizing, query, signal, progress}.
 *
 * `drive` is {formula, teeth, layout, searched} and, with a motor, its `links` as pairs, of which the first is a belt's
 * pulleys where `belt` is set. A row of a table keeps its `name` and `label`. `lines` are the formulas compared, the
 * best first, and `request` the one that was answered. With no drive, `tried` counts the formulas that were searched.
 * A drive that is not `proved` best is the best found.
 */
async function recommend(request) {
  const layout = askedLayout(request) ?? "practical";
  const formulas = await formulaLists(request, layout);
  const lines = await storedLines(request, layout, formulas.flat());
  const stored = { drive: lines[0]?.best, proved: true, lines, request };
  // The tables settle it where each formula of the first list that they lack would lose, however small it were.
  const [firstList] = formulas;
  const isSettled = (formula) =>
    lines.some((line) => line.formula === formula) || compare([0, ...rankOf(meritOfFormula(formula))], lines[0].order) > 0;
  if (stored.drive?.grade && firstList.includes(stored.drive.formula) && firstList.every(isSettled)) return stored;
  const searched = await searchedAnswer(request, layout, formulas);
  const same = ["formula", "teeth", "layout"].every((key) => searched.drive?.[key] === stored.drive?.[key]);
  return same && stored.drive ? stored : searched;
}
