// What a query names in the catalogue: a row's label, or a formula, φ and speeds. The finder's own readers read them.
"use strict";

const WORD = /(\p{L}{2,}|[φϕz])/u; // a lone x is a sign
const [NAMES_PHI, NAMES_STEPS] = [/^([φϕ]|phi|фи|знаменател.*)$/, /^(speeds?|steps?|скорост.*|ступен.*|частот.*)$/];
const NAMES_SPEED = /^(from|first|rpm|от|об|мин)$/;
const FILLER =
  /^(z|at|to|of|with|for|and|tables?|formulas?|gearbox|до|на|при|для|вращения|таблиц.*|формул.*|коробк.*)$/;
const A_GROUP = String.raw`(?:\(1\+1\)|(?<![\d.])[2-9](?!\.?\d))`;
const MARKED_GROUP = String.raw`${A_GROUP}\s*\(\d+\)`;
const SPELLINGS = [
  [`(?:${A_GROUP}\\s*x\\s*)*${MARKED_GROUP}(?:[\\sx]*${MARKED_GROUP}|\\s*x\\s*${A_GROUP}|\\(1\\+1\\))*`, tidy],
  [`${A_GROUP}(?:\\s*x\\s*${A_GROUP}|\\s*\\(1\\+1\\))+`, tidy],
  [`${A_GROUP}(?:[\\s-]+${A_GROUP})+`, (text) => text.replace(/[\s-]+/g, "x")],
  // Copied from a page, 3₁·2₃ loses its subscripts.
  [String.raw`(?<![\d.])[2-9]1(?:\s*x\s*[2-9]\d\d?)+`, (text) => tidy(text).replace(/(\d)(\d+)/g, "$1($2)")],
];

/** What a reader of the finder returns, or nothing where it would raise a notice. */
function readQuietly(reader, ...given) {
  try {
    return reader(...given);
  } catch (notice) {
    if (notice instanceof Notice) return undefined;
    throw notice;
  }
}

/** The longest formula in some signs, as it was `typed`, and the `rest`, without the 12 of 12 = 3·2·2. */
function takeFormula(signs) {
  const found = SPELLINGS.flatMap(([pattern, respell]) => {
    const [whole, formula] =
      signs.match(new RegExp(`(?:\\d+\\s*=\\s*)?(${pattern})(?:\\s*=\\s*\\d+(?![.\\d]))?`)) ?? [];
    return whole ? { typed: respell(formula), rest: signs.replace(whole, " ") } : [];
  });
  return found.length ? leastBy(found, ({ rest }) => [rest.length]) : { rest: signs };
}

/** The finder's `query` that a text names, and the other `words`. A number that nothing explains is a word too. */
function readSearch(text) {
  const [pieces, query, speeds, bare] = [text.toLowerCase().split(WORD), {}, [], []];
  for (let at = 0; at < pieces.length; at += 2) {
    const { typed, rest } = takeFormula(plainSigns(pieces[at]));
    if (typed) query.formula = typed;
    const figures = rest.match(/r\d+(?:\/\d+)?|\d+(?:\.\d+)?/g) ?? [];
    figures.forEach((figure, place) => {
      const [before, after] = [place === 0 && pieces[at - 1], place === figures.length - 1 && pieces[at + 1]];
      if (NAMES_PHI.test(before) || (!query.phi && /^1\.\d+$/.test(figure))) query.phi = figure;
      else if (figure.startsWith("r")) bare.push(figure);
      else if (NAMES_SPEED.test(before) || NAMES_SPEED.test(after)) speeds.push(figure);
      else if (!query.steps && /^\d\d?$/.test(figure) && (before === "z" || NAMES_STEPS.test(after)))
        query.steps = figure;
      else bare.push(figure);
    });
  }
  const explains = (word) => [NAMES_PHI, NAMES_STEPS, NAMES_SPEED, FILLER].some((pattern) => pattern.test(word));
  const words = pieces.filter((piece, at) => at % 2 && !explains(piece));
  const isSure = speeds.length || Object.keys(query).length;
  // Alone, ISO 6336 and R40 are the guide's.
  if (!isSure && (words.length || !bare.length || bare.some(isNaN))) return { query, words: text };
  const take = (fits) => (bare.some(fits) ? bare.splice(bare.findLastIndex(fits), 1)[0] : undefined);
  if (!query.formula)
    query.steps ??= take((each) => /^\d+$/.test(each) && each > 1 && each <= SETTINGS.formulas.max_steps);
  query.phi ??= take((figure) => figure.startsWith("r") || figure === "2");
  [query.first, query.last] = [...speeds, ...bare.filter(Number)].sort((a, b) => a - b);
  return { query, words: isSure ? words.join(" ") : text };
}

/** A result for the row of a label, a `remark` if the edition has no such row, or nothing if the text is no label. */
async function lookUpLabel(text) {
  const labels = [text, ...text.split(/\s/)].map((row) => readQuietly(expandLabel, { row }));
  const query = labels.find(Boolean);
  if (!query) return undefined;
  const run = readQuietly(readRun, query)?.run;
  const rows =
    run && formulasFor(run).includes(query.formula) ? rowsOf(await loadFormula(run, query.formula), run) : [];
  const row = rows.find(({ name }) => query.row.endsWith(`-${name}`));
  if (!row || selectionName(run) !== query.first)
    return { results: [], remark: say(SEARCH.words.noRow, { label: query.row }) };
  const about = html`${rangeText(run)}<br />${teethMarkup(row.teeth)}`;
  return { results: [{ address: `index.html?row=${encodeURIComponent(row.label)}`, title: row.label, about }] };
}

/** Typed without characteristics, a formula stands for its overlapping kin too. They come after it. */
function kinship(listed, typed) {
  if (!listed) return undefined;
  if (listed === formulaName(typed)) return 0;
  const sizes = (formula) => groupsOf(formula).map(symbolOf).join();
  return !/\(\d+\)/.test(typed) && sizes(listed) === sizes(typed) ? 1 : undefined;
}

/** A listing with no `first` speed of its own is a page with every selection. */
function listedResult({ address, title, stride, steps, formula, first: own }, first) {
  const run = { first: own ?? first, stride, steps };
  if (!steps || run.first === undefined) return { address, title, about: formula && formulaMarkup(formula) };
  const about = html`${formulaMarkup(formula)}; ${rangeText(run)}`;
  return { address: own === undefined ? `${address}#from-${selectionName(run)}` : address, title, about };
}

/** The listings that have all that a query names, and then the finder, where it has a range to answer. */
function lookUp(query) {
  if (!Object.values(query).some(Boolean)) return [];
  const run = readQuietly(readRun, query)?.run;
  const place = readQuietly(readPlace, query, "first");
  const first = place === undefined ? undefined : around(place, -Infinity)[0];
  const stride = query.phi ? (readQuietly(readStride, query) ?? NaN) : run?.stride;
  const steps = query.steps ? Number(query.steps) : run?.steps;
  const isStray = !query.formula && !stride && !steps && first !== place; // a lone number that is no speed of the series
  const fitsEnd = (listing) =>
    !query.last || run || lastOf({ ...listing, first }) === readQuietly(readPlace, query, "last");
  const found = SEARCH.listings.flatMap((listing) => {
    const kin = query.formula ? kinship(listing.formula, query.formula) : 0;
    const fits =
      (stride === undefined || listing.stride === stride) &&
      (steps === undefined || listing.steps === steps) &&
      (first === undefined || (listing.steps && (listing.first ?? first) === first)) &&
      fitsEnd(listing);
    // A drive for one first speed leads where that speed is named, and comes last where none is.
    const order = [kin, Number((first === undefined) !== (listing.first === undefined))];
    return fits && kin !== undefined && !isStray ? { listing, order } : [];
  });
  const results = found.sort((a, b) => compare(a.order, b.order)).map(({ listing }) => listedResult(listing, first));
  const formula = query.formula && formulaName(query.formula);
  const canAsk = !results.length && (query.formula ? formula : steps || stride);
  const finder = { address: `index.html${addressOf({ ...query, formula })}`, title: SEARCH.words.finder };
  return run || canAsk ? [...results, { ...finder, about: run && rangeText(run) }] : results;
}
