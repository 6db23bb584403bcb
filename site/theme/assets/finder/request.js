// From what the visitor gave to a run of speeds: {first, stride, steps}, where `first` is an index in the series.
// A request that has no table throws a Notice, which always says why and offers a way on.
"use strict";

const MOST_STEPS = 256;
const OFFERS = 4;
const LABEL = /^([\d.]+)-([\dx]+)-([\d.]+)-([pc])(\d+)$/;

class Notice {
  /** `offers` are [query, text]; `field` is the input at fault. */
  constructor(title, { text = [], offers = [], command, field } = {}) {
    Object.assign(this, { title, text, offers, command, field });
  }
}

const lastOf = ({ first, stride, steps }) => first + stride * (steps - 1);
const speedAt = (index) => plain(termAt(index).nominal);
const formulasFor = ({ stride, steps }) => (SETTINGS.catalogue[stride] ?? []).filter((name) => stepsOf(name) === steps);

function runQuery(run, query) {
  return { first: speedAt(run.first), steps: run.steps, phi: phiName(run.stride), motor: query.motor };
}

function typedSpeed(text) {
  const [least, most] = SETTINGS.speedRange;
  const speed = typedNumber(text);
  return least <= speed && speed <= most ? speed : undefined;
}

function notSpeed(text) {
  const [least, most] = SETTINGS.speedRange.map((speed) => number(speed));
  return say(WORDS.notSpeed, { text, least, most });
}

function readTerm(query, field) {
  if (!query[field]) return undefined;
  const speed = typedSpeed(query[field]);
  if (!speed) throw new Notice(notSpeed(query[field]), { field });
  const index = termBelow(speed);
  if (termAt(index).nominal >= speed * (1 - ROUND_OFF)) return index;
  const offers = [index, index + 1].map((at) => [{ ...query, [field]: speedAt(at) }, number(termAt(at).nominal)]);
  throw new Notice(say(WORDS.notTerm, { speed: number(speed), series: WORDS.series }), { offers, field });
}

/** φ by its name (1.26), its term (1.25) or its series (R10). */
function readStride(query) {
  if (!query.phi) return undefined;
  const named = query.phi.match(/^[rр]\s*(\d+)(?:\/(\d+))?$/i);
  const value = named ? 10 ** ((named[2] ?? 1) / named[1]) : typedNumber(query.phi);
  const stride = Math.round(PER_DECADE * Math.log10(value));
  if (stride >= 1 && stride <= PER_DECADE) {
    const spellings = [Number(phiName(stride)), termAt(stride).nominal];
    if (spellings.includes(value) || Math.abs(value / phiPower(stride, 1) - 1) <= 0.002) return stride;
  }
  const offers = Object.keys(SETTINGS.catalogue)
    .map(phiName)
    .map((phi) => [{ ...query, phi }, `φ ${number(+phi)}`]);
  throw new Notice(say(WORDS.notPhi, { text: query.phi, series: WORDS.series }), { offers, field: "phi" });
}

function readSteps(query) {
  if (!query.steps) return /^\d+(x\d+)*$/.test(query.formula ?? "") ? stepsOf(query.formula) : undefined;
  const steps = typedNumber(query.steps);
  if (Number.isInteger(steps) && steps >= 2) return steps;
  throw new Notice(say(WORDS.notSteps, { text: query.steps }), { field: "steps" });
}

/** One spelling for formulas and labels, however they were typed or pasted. */
function tidy(text) {
  const alike = { "×": "x", "·": "x", "*": "x", х: "x", р: "p", с: "c", ",": ".", "–": "-", "−": "-", "‑": "-" };
  return text
    .toLowerCase()
    .replace(/[\s₀-₉]/g, "")
    .replace(/./g, (letter) => alike[letter] ?? letter);
}

/** A label stands for its φ, formula and selection. The first speed may stay in another decade. */
function expandLabel(query) {
  const [, phi, formula, first, layout, size] = tidy(query.row).match(LABEL) ?? [];
  if (!typedSpeed(first ?? "")) throw new Notice(say(WORDS.notLabel, { text: query.row }), { field: "row" });
  const decades = Math.log10(typedNumber(query.first ?? "") / first);
  const same = Math.abs(decades - Math.round(decades)) < ROUND_OFF;
  const row = `${phi}-${formula}-${first}-${layout.toUpperCase()}${size}`;
  return { ...query, last: "", steps: "", phi, formula, first: same ? query.first : first, row };
}

/** The catalogue's runs that keep one of the given ends, those most like the request first. */
function nearestRuns({ first, last, stride, steps }) {
  const span = last - first || stride * (steps - 1);
  const apart = (value, wanted) => (wanted ? Math.abs(Math.log(value / wanted)) : 0);
  const cost = (run) => 3 * apart(lastOf(run) - run.first, span) + apart(run.steps, steps) + apart(run.stride, stride);
  const shapes = Object.entries(SETTINGS.catalogue).flatMap(([key, names]) =>
    [...new Set(names.map(stepsOf))].map((count) => ({ stride: Number(key), steps: count })),
  );
  const runs = shapes.flatMap((shape) => {
    const firsts = new Set([first, last - shape.stride * (shape.steps - 1)].filter(Number.isFinite));
    return [...firsts].map((start) => ({ ...shape, first: start }));
  });
  return runs.sort((a, b) => cost(a) - cost(b));
}

function runOffers(runs, query) {
  return runs.map((run) => [runQuery(run, query), rangeText(run)]);
}

function whyOutside({ stride, steps }) {
  const { group_sizes, max_groups, max_steps } = SETTINGS.formulas;
  const named = { speeds: steps && speedsText(steps), phi: stride && number(+phiName(stride)) };
  if (stride && !SETTINGS.strides.includes(stride)) {
    const phis = SETTINGS.strides.map((each) => number(+phiName(each))).join(POINT === "," ? "; " : ", ");
    return say(WORDS.otherStride, { ...named, phis });
  }
  if (steps > max_steps) return say(WORDS.tooMany, { most: max_steps });
  if (steps && !SETTINGS.leastSpans[steps]) {
    return say(WORDS.noProduct, { ...named, groups: max_groups, sizes: group_sizes.join(", ") });
  }
  const span = excessSpan(stride, SETTINGS.leastSpans[steps]);
  return span ? say(WORDS.tooWide, { ...named, ...span }) : WORDS.leftOut;
}

/** The span of a group and the most that the limits allow, if it is too wide. */
function excessSpan(stride, exponent) {
  const [span, limit] = [phiPower(stride, exponent), SETTINGS.limits.max_ratio / SETTINGS.limits.min_ratio];
  return span > limit * (1 + SLACK) && { span: number(span, 2), limit: number(limit, 2) };
}

function designCommand(run, query, formula) {
  const motor = typedSpeed(query.motor ?? "");
  const options = { ...runQuery(run, { motor: motor && plain(motor) }), formula };
  options.profile = SETTINGS.profileOption ?? "PROFILE.toml";
  const words = Object.entries(options)
    .filter(([, value]) => value)
    .map(([name, value]) => `--${name} ${value}`);
  return `toothtables design ${words.join(" ")}`;
}

function outside(given, query, offers) {
  const whole = Number.isFinite(lastOf(given)) && given.stride <= PER_DECADE && given.steps <= MOST_STEPS;
  const command = whole && designCommand(given, query);
  return new Notice(WORDS.outside, { text: [whyOutside(given)], command, offers });
}

function readRun(query) {
  const [first, last] = [readTerm(query, "first"), readTerm(query, "last")];
  const given = { first, last, steps: readSteps(query), stride: readStride(query) };
  if (query.motor && !query.row && !typedSpeed(query.motor))
    throw new Notice(notSpeed(query.motor), { field: "motor" });
  if (first === undefined && last === undefined) {
    const starts = [...new Set(upTo(8).map((eighth) => PER_DECADE + Math.floor((eighth * PER_DECADE) / 8)))];
    const offers = starts.map((at) => [{ ...query, first: speedAt(at) }, number(termAt(at).nominal)]);
    throw new Notice(WORDS.needFirst, { offers, field: "first" });
  }
  if (last <= first) {
    const offers = last < first ? [[{ ...query, first: query.last, last: query.first }, WORDS.swap]] : [];
    throw new Notice(WORDS.notRising, { offers, field: "last" });
  }
  const keeps = (run) => Object.entries({ ...run, last: lastOf(run) }).every(([key, is]) => (given[key] ?? is) === is);
  const near = nearestRuns(given);
  const fitting = near.filter(keeps);
  if (fitting.length === 1) return fitting[0];
  if (fitting.length) throw new Notice(WORDS.choose, { offers: runOffers(fitting, query) });

  const stride = given.stride ?? (last - first) / (given.steps - 1);
  const steps = given.steps ?? (last - first) / stride + 1;
  const run = { first: first ?? last - stride * (steps - 1), stride, steps };
  const offers = runOffers(near.slice(0, OFFERS), query);
  if (Number.isInteger(stride) && Number.isInteger(steps) && keeps(run)) throw outside(run, query, offers);
  if (first === undefined || last === undefined) throw outside(given, query, offers);
  throw new Notice(WORDS.noFit, { offers });
}

function checkFormula(run, query) {
  if (formulasFor(run).includes(query.formula)) return;
  const readable = /^\d+(x\d+)*$/.test(query.formula) && stepsOf(query.formula) === run.steps;
  const span = readable && excessSpan(run.stride, run.steps - groupsOf(query.formula).at(-1).characteristic);
  throw new Notice(say(WORDS.noFormula, { text: query.formula }), {
    text: span ? [say(WORDS.groupTooWide, span)] : [],
    command: readable && !span && designCommand(run, query, query.formula),
    offers: formulasFor(run).map((formula) => [{ ...runQuery(run, query), formula }, formulaMarkup(formula)]),
  });
}

function showNotice(section, { title, text, offers, command }) {
  const ownProfile = SETTINGS.profileOption === null && html`<p class="small-print">${WORDS.ownProfile}</p>`;
  section.innerHTML = html`<h2 tabindex="-1">${title}</h2>
    ${text.map((sentence) => html`<p>${sentence}</p>`)}
    ${command && html`<p>${WORDS.command}</p><pre><code>${command}</code></pre>${ownProfile}`}
    ${offers.length > 0 && (command || text.length > 0) && html`<p>${WORDS.nearest}</p>`}
    <p class="offers">${offers.map(([query, words]) => linkTo(query, words, "button"))}</p>`;
}
