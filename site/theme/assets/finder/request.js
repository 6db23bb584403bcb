// From what the visitor gave to a run of speeds, {first, stride, steps} with `first` an index in the series, and to
// limits. A request that cannot be answered throws a Notice, which always says why and offers a way on.
"use strict";

const [OFFERS, MOST_OFFERS] = [4, 6];
const LABEL = /^([\d.]+)-([\dx()+]+)-([\d.]+)-([pct])(\d+)$/;
const AROUND_LABEL = /^\D+|\D+$/g; // quotation marks, brackets and a full stop
const LIMITS = ["min_teeth", "max_sum", "min_ratio", "max_ratio"];
const SERIES_FIELDS = ["first", "last", "steps", "phi"];
const ASSIGNMENT_FIELDS = ["cutting_speed", "diameter", "cutting_power", "poles"];
const SIZING_FIELDS = ["steel", "design_speed", "spindle", "walls"];
const RPM = /(?:rpm|r\/min|1\/min|u\/min|min\^?[-−⁻][1¹]|об\.?\/мин|1\/мин|мин\^?[-−⁻][1¹])\.?$/i;
const DOUBTFUL = /^[1-9]\d?([.,])\d{3}(?![\d.,eE])/; // its mark may be decimal, or may mark thousands
const NEAR = 1.25; // the factor by which a second series may miss the request, and still be offered

class Notice {
  /**
   * `offers` are [query, text], and so are the `untried`, which show only if they lead to a gearbox. `field` is the input
   * at fault, and `needsCommand` leads on to installing it.
   */
  constructor(title, { text = [], offers = [], untried = [], field, needsCommand } = {}) {
    Object.assign(this, { title, text, offers, untried, field, needsCommand });
  }
}

const lastOf = ({ first, stride, steps }) => first + stride * (steps - 1);
const speedAt = (index) => plain(termAt(index).nominal);
const selectionName = (run) => speedAt(PER_DECADE + placeInDecade(run.first));
const formulasFor = ({ stride, steps }) => (SETTINGS.catalogue[stride] ?? []).filter((name) => stepsOf(name) === steps);
const only = (query, names) => Object.fromEntries(names.map((name) => [name, query[name]]));
const without = (query, names) => ({ ...query, ...only({}, names) });

/** The query for a run's first answer. It keeps all else that was asked. */
function runQuery(run, query) {
  const speeds = { first: speedAt(run.first), steps: run.steps, phi: phiName(run.stride) };
  const kept = ["motor", "power", "belt", "course", "layout", ...LIMITS, ...SIZING_FIELDS, ...ASSIGNMENT_FIELDS];
  return { ...speeds, ...only(query, kept) };
}

/** Any run, by its ends unless φ was given: a φ that the reader never chose would contradict their next change. */
function rangeQuery(run, query) {
  const own = without(runQuery(run, query), ASSIGNMENT_FIELDS);
  return query.phi ? own : { ...own, phi: "", last: speedAt(lastOf(run)) };
}

function typedSpeed(text = "") {
  const [least, most] = SETTINGS.speedRange;
  const speed = typedNumber(text.replace(RPM, ""));
  return least <= speed && speed <= most ? speed : undefined;
}

/** A speed like 1,440 has two readings. The reader is asked which, unless its mark is one of `decimalMarks`. */
function readSpeed(query, field, decimalMarks = "") {
  const [text, speed] = [query[field], typedSpeed(query[field])];
  if (!text) return undefined;
  if (!speed) {
    if (field === "motor" && /\d\s*(\/|\.\.)\s*\d/.test(text)) {
      throw new Notice(say(WORDS.notOneSpeed, { text }), { field, needsCommand: true });
    }
    const [least, most] = SETTINGS.speedRange.map((end) => number(end));
    throw new Notice(say(WORDS.notSpeed, { text, least, most }), { field });
  }
  const [figures, mark] = text.match(DOUBTFUL) ?? [];
  if (!mark || decimalMarks.includes(mark)) return speed;
  const readings = [figures.replace(mark, ""), speed.toFixed(4)];
  const offers = readings.map((reading) => [{ ...query, [field]: reading }, reading.replace(".", POINT)]);
  throw new Notice(say(WORDS.twoReadings, { text: figures }), { offers, field });
}

/** A speed's index in the series, with a fraction where it lies between two terms. */
function readPlace(query, field) {
  if (!query[field]) return undefined;
  const speed = readSpeed(query, field, field === "first" ? "." : ""); // a spindle may start at 1.25, but none ends there
  const index = termBelow(speed);
  const [below, above] = [index, index + 1].map((at) => termAt(at).nominal);
  return below >= speed * (1 - ROUND_OFF) ? index : index + Math.log(speed / below) / Math.log(above / below);
}

/** φ by its name (1.26), its term (1.25) or its series (R10). Any other φ has a fraction of a stride. */
function readStride(query) {
  if (!query.phi) return undefined;
  const named = query.phi.match(/^[rр]\s*(\d+)(?:\/(\d+))?$/i);
  const value = named ? 10 ** ((named[2] ?? 1) / named[1]) : typedNumber(query.phi);
  if (!(1 < value && value <= 10)) {
    const offers = SETTINGS.strides.map(phiName).map((phi) => [{ ...query, phi }, `φ ${number(+phi)}`]);
    throw new Notice(say(WORDS.notPhi, { text: query.phi }), { offers, field: "phi" });
  }
  const place = PER_DECADE * Math.log10(value);
  const [stride] = around(place);
  const spellings = [Number(phiName(stride)), termAt(stride).nominal];
  return spellings.includes(value) || Math.abs(value / phiPower(stride, 1) - 1) <= 0.002 ? stride : place;
}

function readSteps(query) {
  if (!query.steps) return formulaName(query.formula ?? "") && stepsOf(query.formula);
  const steps = typedNumber(query.steps);
  if (Number.isInteger(steps) && steps >= 2) return steps;
  throw new Notice(say(WORDS.notSteps, { text: query.steps }), { field: "steps" });
}

/** The profile's limits with the visitor's own, which are held to the same bounds as a profile's. */
function readLimits(query) {
  const limits = { ...SETTINGS.limits };
  for (const field of LIMITS.filter((name) => query[name])) {
    const [text, isRatio] = [query[field], field.endsWith("ratio")];
    const [over, under = 1, rest] = text.split(isRatio ? /[/:]/ : null).map(typedNumber);
    const [least, most] = SETTINGS.bounds[isRatio ? "ratio" : "teeth"];
    const value = (limits[field] = over / under);
    if (rest !== undefined || !(least <= value && value <= most && (isRatio || Number.isInteger(value)))) {
      const named = { text, least: number(least), most: number(most) };
      throw limitNotice(say(isRatio ? WORDS.notRatio : WORDS.notTeeth, named), query, field);
    }
  }
  const field = LIMITS.find((name) => query[name]);
  if (field && (limits.min_ratio >= limits.max_ratio || !distinctPairs(limits).pairs.length)) {
    throw limitNotice(say(WORDS.noPair, limitFigures(limits)), query, field);
  }
  return limits;
}

const limitNotice = (title, query, field) =>
  new Notice(title, { offers: [[without(query, LIMITS), WORDS.clear]], field });
const limitFigures = (limits) =>
  Object.fromEntries([...LIMITS, "max_scatter"].map((key) => [key, number(limits[key])]));

function limitsText(limits) {
  const teeth = limits.forbidden_teeth.join(", ");
  return [say(WORDS.limits, limitFigures(limits)), teeth && say(WORDS.forbidden, { teeth })].join(" ").trim();
}

/** One spelling for the signs in formulas and labels, however they were typed or pasted. */
function plainSigns(text) {
  return text
    .toLowerCase()
    .replace(/[×✕·•∙⋅*∗х]/g, "x")
    .replace(/[–—−‑‐]/g, "-")
    .replace(/[рст]/g, (letter) => "pct"["рст".indexOf(letter)])
    .replaceAll(",", ".")
    .replace(/[₀-₉]+/g, (mark) => `(${mark.normalize("NFKC")})`)
    .replace(/[[{](\d+)[\]}]|_(\d+)/g, "($1$2)")
    .replace(/\(\s*1\s*[+ ]\s*1\s*\)/g, BACK_GEAR); // an address turns a plus into a space
}

const tidy = (text) => plainSigns(text).replace(/\s/g, "");

/** A label stands for its φ, formula and selection. The first speed may stay in another decade. */
function expandLabel(query) {
  const [, phi, typed, first, layout, size] = tidy(query.row).replace(AROUND_LABEL, "").match(LABEL) ?? [];
  const formula = typedSpeed(first) && formulaName(typed);
  if (!formula) throw new Notice(say(WORDS.notLabel, { text: query.row }), { field: "row" });
  const decades = Math.log10(typedNumber(query.first ?? "") / first);
  const same = Math.abs(decades - Math.round(decades)) < ROUND_OFF;
  const row = `${phi}-${formula}-${first}-${layout.toUpperCase()}${size}`;
  return { ...query, last: "", steps: "", phi, formula, first: same ? query.first : first, row };
}

/** The whole numbers on either side, from `least` up, nearer first. */
function around(value, least = 1) {
  const wholes = new Set([Math.floor, Math.ceil].map((end) => Math.max(end(value), least)));
  return [...wholes].sort((a, b) => Math.abs(a - value) - Math.abs(b - value));
}

/** The runs of some shapes, {stride, steps}, that keep one of the given ends, those most like the request first. */
function nearestRuns({ first, last, stride, steps }, shapes = storedShapes()) {
  const span = last - first || stride * (steps - 1);
  const apart = (value, wanted) => (wanted ? Math.abs(Math.log(value / wanted)) : 0);
  const miss = (run) => 3 * apart(lastOf(run) - run.first, span) + apart(run.steps, steps) + apart(run.stride, stride);
  // Of those that are as near, the everyday ones: a plain formula, some twelve speeds, and φ 1.26 or 1.41.
  const unusual = (run) =>
    !formulasFor(run).some(isPlain) + apart(run.steps, 12) + 2 * apart(run.stride, PER_DECADE / 8);
  const cost = (run) => miss(run) + unusual(run) / 1000;
  const runs = shapes.flatMap((shape) => {
    const firsts = new Set([first, last - shape.stride * (shape.steps - 1)].filter(Number.isFinite).map(Math.round));
    return [...firsts].map((start) => ({ ...shape, first: start }));
  });
  return runs.sort((a, b) => cost(a) - cost(b));
}

function storedShapes() {
  return Object.entries(SETTINGS.catalogue).flatMap(([stride, names]) =>
    [...new Set(names.map(stepsOf))].map((steps) => ({ stride: Number(stride), steps })),
  );
}

const runOffers = (runs, query) =>
  runs.map((run) => [{ ...rangeQuery(run, query), teeth: query.teeth }, rangeText(run)]);

/** The runs between which a request lies, nearer first, as `design` takes them. `first` is whole, or not given. */
function runsFor({ first, last, stride, steps }) {
  const span = last - first;
  const runs = around(stride ?? span / (steps - 1)).flatMap((each) => {
    const counts = steps ? [steps] : around(span / each).map((count) => count + 1);
    return counts.slice(0, Number.isInteger(stride) ? 2 : 1).map((count) => ({ first, stride: each, steps: count }));
  });
  return runs.map((run) => ({ ...run, first: first ?? last - run.stride * (run.steps - 1) }));
}

/** How far a run misses the request: in its last speed, if both ends are given, and otherwise in φ. */
function missOf(run, { first, last, stride }, query) {
  const byEnd = first !== undefined && last !== undefined;
  const asked = byEnd ? typedSpeed(query.last) : phiPower(stride, 1);
  const factor = (byEnd ? termAt(lastOf(run)).nominal : phiPower(run.stride, 1)) / asked;
  const named = { miss: signed(100 * (factor - 1), 1), asked: number(Number(asked.toPrecision(6))) };
  return { near: 1 / NEAR <= factor && factor <= NEAR, text: say(byEnd ? WORDS.missesLast : WORDS.missesPhi, named) };
}

function betweenNote(run, second, given, query) {
  const miss = second && missOf(second, given, query);
  const other = miss?.near && `${rangeText(second)} (${miss.text})`;
  const offer = other && [runOffers([second], query)[0][0], say(WORDS.instead, { other }), "untried"];
  return [say(WORDS.between, { miss: missOf(run, given, query).text }), offer];
}

/**
 * The run to answer, and notes on where it departs from the request: each a sentence, and perhaps an offer. A request
 * between two series has the further as its `fallback`.
 */
function readRun(query) {
  const given = { first: readPlace(query, "first"), last: readPlace(query, "last") };
  Object.assign(given, { steps: readSteps(query), stride: readStride(query) });
  if (given.first === undefined && given.last === undefined) {
    const starts = [...new Set(upTo(8).map((eighth) => PER_DECADE + Math.floor((eighth * PER_DECADE) / 8)))];
    const offers = starts.map((at) => [{ ...query, first: speedAt(at) }, number(termAt(at).nominal)]);
    throw new Notice(WORDS.needFirst, { offers, field: "first" });
  }
  const [end, notes] = [given.first === undefined ? "last" : "first", []];
  const [nearer, other] = around(given[end], -Infinity);
  if (other !== undefined) {
    const [taken, next] = [nearer, other].map((at) => number(termAt(at).nominal));
    const named = { speed: number(typedSpeed(query[end])), series: WORDS.series, taken };
    const offer = [{ ...query, [end]: speedAt(other) }, say(WORDS.instead, { other: next }), "untried"];
    notes.push([say(WORDS.notTerm, named), offer]);
  }
  given[end] = nearer;
  if (DOUBTFUL.test(query.first ?? "")) {
    const speed = typedSpeed(query.first);
    const whole = String(Math.round(1000 * speed));
    const offer = [{ ...query, first: whole }, say(WORDS.instead, { other: whole })];
    if (whole <= SETTINGS.fastestLikely)
      notes.unshift([say(WORDS.readAs, { text: query.first, speed: number(speed) }), offer]);
  }
  const { first, last, stride, steps } = given;
  if (last <= first) {
    const read = { first: number(typedSpeed(query.first)), last: number(typedSpeed(query.last)) };
    const offers = last < first ? [[{ ...query, first: query.last, last: query.first }, WORDS.swap]] : [];
    throw new Notice(say(WORDS.notRising, read), { offers, field: "last" });
  }

  const keeps = (run, play = ROUND_OFF) =>
    Object.entries({ ...run, last: lastOf(run) }).every(([key, is]) => Math.abs((given[key] ?? is) - is) < play);
  const nearest = nearestRuns(given);
  const untried = runOffers(nearest.slice(0, OFFERS), query);
  const mostSteps = query.formula || query.teeth ? SETTINGS.bounds.drive.paths : SETTINGS.formulas.max_steps;
  const tooMany = new Notice(say(WORDS.tooMany, { most: mostSteps }), { untried, field: "steps" });
  if (steps > mostSteps) throw tooMany;
  const known = [last - first, stride, steps].filter(Boolean).length;
  let runs = known < 2 ? nearest.filter((run) => keeps(run, 1)) : runsFor(given);
  if (known < 2 && runs.length !== 1) {
    const others = upTo(OFFERS).map((at) => ({ stride: stride ?? at + 1, steps: steps ?? 2 * at + 2 }));
    if (!runs.length) runs = last - first ? nearest.slice(0, OFFERS) : nearestRuns(given, others);
    throw new Notice(WORDS.choose, {
      text: [WORDS.chooseHow],
      untried: runOffers(runs.slice(0, 2 * MOST_OFFERS), query),
    });
  }
  if (known === 3 && Math.abs(last - first - stride * (steps - 1)) >= 1) {
    runs = ["last", "steps", "stride"].map((key) => runsFor(without(given, [key]))[0]);
    const distinct = new Map(runOffers(runs, query).map((offer) => [offer[1], offer]));
    throw new Notice(WORDS.noFit, { untried: [...distinct.values()] });
  }
  const [run, second] = runs;
  if (run.steps > mostSteps) throw tooMany;
  if (run.stride > PER_DECADE) throw new Notice(WORDS.tooCoarse, { untried, field: "steps" });
  if (!keeps(run)) notes.push(betweenNote(run, second, given, query));
  if (keeps(run) || !second || second.steps > mostSteps || second.stride > PER_DECADE) return { run, notes };
  const why = say(WORDS.takenOther, { nearest: rangeText(run), miss: missOf(second, given, query).text });
  return { run, notes, fallback: { run: second, notes: [...notes.slice(0, -1), [why]] } };
}

/** A typed formula must give the run's speeds, and fit the ratio limits. */
function checkFormula({ run, query, limits }) {
  const untried = formulasFor(run).map((formula) => [{ ...runQuery(run, query), formula }, formulaMarkup(formula)]);
  const ways = { untried: [[runQuery(run, query), WORDS.allFormulas], ...untried] };
  if (!formulaName(query.formula) || stepsOf(query.formula) !== run.steps) {
    throw new Notice(say(WORDS.noFormula, { text: query.formula }), ways);
  }
  const [span, limit] = tooWide(query.formula, run.stride, limits) ?? [];
  if (span) throw new Notice(say(WORDS.groupTooWide, { span: number(span, 2), limit: number(limit, 2) }), ways);
}

const offersMarkup = (offers, kind = "") => offers.map(([query, words]) => linkTo(query, words, `button ${kind}`));

function showNotice(section, { title, text, offers, untried, needsCommand }) {
  const install = needsCommand && html`<a class="button" href="install.html">${WORDS.install}</a>`;
  section.innerHTML = html`<h2 tabindex="-1">${title}</h2>
    ${text.map((sentence) => html`<p>${sentence}</p>`)}
    <p class="offers">${offersMarkup(offers)}${offersMarkup(untried, "untried")}${install}</p>
    ${untried.length > 0 && html`<p class="small-print trying" role="status">${WORDS.trying}</p>`}`;
}
