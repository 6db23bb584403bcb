// A visitor's own teeth: read as drives/teeth.py reads them, and matched to a series as `check` matches them.
"use strict";

const MOST_LACKING = 1 / 4;
const DECIMAL_COMMA = /(?<![\d./])(?:0,\d+|[1-9]\d*,0\d+)(?![\d./])/g;
const FIGURE = /^\d*\.?\d+$/;
const INCH = 25.4;

// As drives/pulleys.py, each word of a belt becomes one sign that clings to its figure.
const BELT_WORDS = [
  [/(?:v-)?(?:belt|ремень)\s*:?\s*/gi, "§"],
  [/[⌀ø∅]\s*/gi, "⌀"],
  [/\s*(?:in(?:ch(?:es)?)?\b\.?|дюйм\p{L}*|″)/giu, "″"],
  [/\s*(?:mm|мм)/gi, "㎜"],
];
const PULLEY_COMMA =
  /(?<=[§⌀])(?<!\/⌀)\d+,\d+(?=[″㎜]?\/)|(?<=\/⌀)\d+,\d+(?![\d./])|(?<![\d./])\d+,\d+(?=\/[\d.,]+[″㎜])|\d+,\d+(?=[″㎜])/g;
const withPoint = (figure) => figure.replace(",", ".");

/** A stage with each marked pair in millimetres, and beside a factor: its own, or the profile's. */
function asBelts(stage) {
  const belt = (pair, driving, driven, at) => {
    const [before, after] = [stage.slice(0, at), stage.slice(at + pair.length)];
    const [unit] = (pair + after).match(/[″㎜]/) ?? [];
    if (!/[§⌀″㎜]/.test(pair) && !((before.includes("§") || unit) && !before.endsWith("*"))) return pair;
    const pulleys = [driving, driven].map((size) => plain(size * (unit === "″" ? INCH : 1)));
    return pulleys.join("/") + (/^\*\d*\.?\d+(?![\d./])/.test(after) ? "" : `*${usualGrip()}`);
  };
  return stage.replace(/(?<![\d./])§?⌀?(\d*\.?\d+)[″㎜]?\/⌀?(\d*\.?\d+)[″㎜]?/g, belt).replace(/[§⌀″㎜]/g, "");
}

/** Stages are split by semicolons, or else by spaces, with commas between their choices. With neither, it is one group. */
function stageTexts(text) {
  const tidied = BELT_WORDS.reduce((signed, [words, sign]) => signed.replace(words, sign), text)
    .replace(/[:∶÷∕⁄]/g, "/")
    .replace(/[xXхХ×·⋅∙•]/g, "*")
    .replace(/\s+/g, " ")
    .replace(/ ?([/*]) ?/g, "$1")
    .replace(PULLEY_COMMA, withPoint)
    .replace(DECIMAL_COMMA, withPoint)
    .replace(/(?<![\d./*§⌀])1\/1(?![\d./])/g, "1");
  const stages = /[;|]/.test(tidied) || !tidied.includes(",") ? tidied.split(/[;|]/) : tidied.replace(/ ?, ?/g, ",").split(" ");
  return stages.map((stage) => asBelts(stage.trim())).filter(Boolean);
}

/** A pair that a factor follows is a belt, whose pulleys need not be whole. */
function readLink(text, choice, following = "") {
  const { teeth, factor } = SETTINGS.bounds.drive;
  const [sides, areGears] = [text.split("/"), !FIGURE.test(following)];
  if (sides.length === 2 && sides.every((side) => (areGears ? /^\d{1,9}$/ : FIGURE).test(side))) {
    const pair = sides.map(Number);
    if (Math.min(...pair) >= 1 && Math.max(...pair) <= teeth) return pair;
    throw new Notice(say(areGears ? WORDS.impossibleGear : WORDS.impossiblePulley, { text, most: teeth }));
  }
  if (FIGURE.test(text) && factor[0] <= Number(text) && Number(text) <= factor[1]) return Number(text);
  throw new Notice(say(WORDS.notPair, { text: choice }));
}

const readChoice = (word) => word.split("*").map((link, at, links) => readLink(link, word, links[at + 1]));

/** Links in series as a stage each. A factor makes a belt of the pair before it, or else of the first. */
function constantLinks(links) {
  const meshes = pairsOf(links).map((pair) => [pair]);
  let at = -1;
  for (const link of links) {
    if (Array.isArray(link)) at += 1;
    else meshes[Math.max(at, 0)].push(link);
  }
  return meshes.map((mesh) => [mesh]);
}

/** The stages of one line: constant links, a group of plain pairs, or a back gear. */
function readStage(text) {
  if (/[()]/.test(text)) throw new Notice(WORDS.unusualStage, { needsCommand: true });
  const words = text.split(/[ ,]+/).filter(Boolean);
  const choices = words.map((word) => (word === "1" ? [] : readChoice(word)));
  if (choices.length === 1 && pairsOf(choices[0]).length) return constantLinks(choices[0]);
  const shape = choices.map((choice) => (choice.every(Array.isArray) ? choice.length : NaN)).sort();
  if (choices.length > 1 && (shape.every((pairs) => pairs === 1) || `${shape}` === "0,2")) {
    return [choices.sort((a, b) => choiceRatio(a) - choiceRatio(b))];
  }
  const stray = words.find((word) => word !== "1" && !word.includes("/"));
  throw stray
    ? new Notice(say(WORDS.notPair, { text: stray }))
    : new Notice(WORDS.unusualStage, { needsCommand: true });
}

/** A mistake lists every stage, with what is wrong beside the one that has it. */
function readStages(text) {
  const lines = stageTexts(text).map((typed) => {
    try {
      return { typed, stages: readStage(typed) };
    } catch (fault) {
      if (!(fault instanceof Notice)) throw fault;
      return { typed, fault };
    }
  });
  if (lines.some(({ fault }) => fault)) {
    const listed = lines.map(
      ({ typed, fault }, at) =>
        html`${at + 1}. <code>${typed}</code> ${fault && html`<span class="missed">${fault.title}</span>`}`,
    );
    const needsCommand = lines.some(({ fault }) => fault?.needsCommand);
    throw new Notice(WORDS.badStages, { text: listed, field: "teeth", needsCommand });
  }
  const stages = lines.flatMap((line) => line.stages);
  const most = SETTINGS.bounds.drive;
  if (!stages.some(isGroup)) throw new Notice(WORDS.noGroup, { field: "teeth" });
  if (stages.length > most.stages || pathCount(stages) > most.paths) {
    throw new Notice(say(WORDS.tooManyStages, most), { field: "teeth" });
  }
  return stages;
}

const pathCount = (stages) => product(stages.map((stage) => stage.length));

/** One step a path, unless the ratios span less than errors can explain: then some paths overlap. */
function stepsGiven(stages, stride) {
  const [paths, logPhi] = [pathCount(stages), Math.log(phiPower(stride, 1))];
  const span = total(stages.map((stage) => Math.log(choiceRatio(stage.at(-1)) / choiceRatio(stage[0])))) / logPhi;
  const errors = Math.log1p(SETTINGS.limits.max_scatter / 100) / logPhi;
  return paths - 1 - span > Math.max(errors, 0.5) ? Math.round(span) + 1 : paths;
}

/** How many of a run's terms some rising speeds lack, which is all where they lack an end, and each one's |error|. */
function fitOf(speeds, run) {
  const terms = selectionOf(run);
  const places = speeds.map((speed, at) => (speeds.length === run.steps ? at : nearestTerm(terms, speed)));
  const overhangs = places[0] > 0 || places.at(-1) < run.steps - 1;
  const aims = places.map((at) => terms[at]);
  return {
    lacking: run.steps - (overhangs ? 0 : new Set(places).size),
    errors: stepErrors(speeds, aims).map(Math.abs),
  };
}

/** The run that leaves the least largest |error|: kinematics/nearest_series.py. */
function nearestSeries(speeds) {
  const [low, high] = [speeds[0], speeds.at(-1)].map((speed) => PER_DECADE * Math.log10(speed));
  const own = Math.max(Math.round((high - low) / (speeds.length - 1)), 1);
  const runs = [...SETTINGS.strides, own].flatMap((stride) => {
    const spanned = (high - low) / stride + 1;
    return [...new Set([Math.floor(spanned), Math.ceil(spanned)])].flatMap((steps) => {
      const first = Math.round((low + high - (steps - 1) * stride) / 2);
      return [0, -1, 1].map((shift) => ({ first: first + shift, stride, steps }));
    });
  });
  return leastBy(runs, (run) => {
    const { lacking, errors } = fitOf(speeds, run);
    const far = Math.max(...errors) > SETTINGS.limits.max_scatter;
    const error = far ? total(errors) / errors.length : Math.max(...errors);
    return [lacking > MOST_LACKING * run.steps, far, !SETTINGS.strides.includes(run.stride), error];
  });
}

/** The series that the query gives, or else the nearest, with a note that says so. */
function runOfTeeth(stages, motor, query) {
  if (!SERIES_FIELDS.some((name) => query[name])) {
    if (!motor) throw new Notice(WORDS.teethNeedMotor, { field: "motor" });
    return { run: nearestSeries(speedsOf(stages, motor).sort((a, b) => a - b)), notes: [[WORDS.seriesAssumed]] };
  }
  if (!(query.phi ? query.first || query.last : query.first && query.last)) {
    const offers = [[without(query, SERIES_FIELDS), WORDS.takeNearest]];
    throw new Notice(WORDS.teethNeedSeries, { offers, field: query.first ? "phi" : "first" });
  }
  if (query.steps || (query.phi && query.first && query.last)) return readRun(query);
  const steps = query.phi ? stepsGiven(stages, around(readStride(query))[0]) : pathCount(stages);
  return readRun({ ...query, steps: String(steps) });
}

/** The typed `drive`, its `run` and the `notes` on that. With no motor it has the input speed that balances it. */
function typedDrive(query, motor) {
  const stages = readStages(query.teeth);
  const [least, most] = SETTINGS.speedRange;
  if (motor && !speedsOf(stages, motor).every((speed) => least <= speed && speed <= most)) {
    throw new Notice(WORDS.wildSpeeds, { field: "teeth" });
  }
  const { run, notes } = runOfTeeth(stages, motor, query);
  const drive = { motor, stages, terms: selectionOf(run) };
  if (!motor) {
    const ratios = speedsOf(stages, 1);
    const spread = Math.sqrt(Math.min(...ratios) * Math.max(...ratios));
    const centred = Math.sqrt(drive.terms[0].exact * drive.terms.at(-1).exact) / spread;
    const { speeds, steps } = driveVerdict({ ...drive, motor: centred });
    drive.motor = centred * balancingFactor(speeds, steps);
  }
  return { drive, run, notes };
}
