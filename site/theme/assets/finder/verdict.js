// What the first card and the sheet both say of a drive.
"use strict";

const factMarkup = (name, content) => html`<dt>${name}</dt><dd>${content}</dd>`;
const errorsText = ({ w_min, w_max }) => `${signed(w_min, 2)} … ${signed(w_max, 2)}\u00a0%`;
const powerText = (power) => number(Number(power.toPrecision(4))); // horsepower leave many decimals
const roundedSpeed = (speed) => number(speed, decimalsFor(speed, 3));

/** Roman numerals. The motor's shaft has one only where it carries the first group itself. */
function shaftName({ stages }, shaft) {
  return isGroup(stages[0]) ? roman(shaft + 1) : roman(shaft) || WORDS.motorShaft;
}

/** The shafts that a stage lies between. */
function stageName(drive, stage) {
  const shafts = stageShafts(drive.stages).slice(stage, stage + 2);
  return shafts.map((shaft) => shaftName(drive, shaft)).join("–");
}

/** Two figures that are compared, with decimals enough to tell them apart. */
function apart(one, other, least = 3) {
  const digits = upTo(9).find((count) => count >= least && fixed(one, count) !== fixed(other, count)) ?? 9;
  return [one, other].map((figure) => number(Number(fixed(figure, digits))));
}

function toleranceMarkup(speeds, terms, stride) {
  const { limit, worst, met } = textbookTolerance(speeds, terms, stride);
  const digits = upTo(6).find((count) => count > 1 && (met || Number(fixed(worst, count)) > limit)) ?? 9;
  const text = say(met ? WORDS.toleranceMet : WORDS.toleranceMissed, {
    limit: number(limit),
    worst: number(worst, digits),
  });
  return html`<span class="${!met && "missed"}">${text}</span>`;
}

/** What is allowed, and only needs saying. */
function buildingCautions(drive) {
  const { speed, shaft } = fastestShaft(drive);
  return [
    ...drive.stages.flatMap((group, stage) => [
      splitsBlock(group) && { kind: "split_block", stage, allowed: SETTINGS.rules.block_gap },
      tipsTouch(group) && { kind: "tips_touch", stage, allowed: TOUCHING_GAP },
    ]),
    speed > SETTINGS.fastShaft * (1 + SLACK) && { kind: "fast_shaft", shaft, speed, allowed: SETTINGS.fastShaft },
  ].filter(Boolean);
}

function cautionText({ kind, stage, shaft, speed, grade, pair, modules, found = 0, allowed = 0, figures = [] }, drive) {
  const [own, limit] = apart(found, allowed);
  const needs = kind !== "odd_sum" ? "" : ` ${modules ? say(WORDS.twoModules, modules) : WORDS.shiftOrModule}`;
  return say(WORDS.cautions[kind] + needs, {
    found: own,
    allowed: limit,
    shafts: stage !== undefined && stageName(drive, stage),
    shaft: shaft !== undefined && shaftName(drive, shaft),
    speed: speed && (grade ? inputSpeedText({ input_speed: speed }) : roundedSpeed(speed)),
    grade: grade && gradeText(grade),
    pair: pair && pairText(pair),
    figures: figures.map((figure) => number(figure)).join("; "),
  });
}

/** A sentence for each thing that makes a drive unsound. Only a real motor can make a shaft too fast. */
function unsoundTexts({ drive, verdict, sizing }, { motor }) {
  const { speed, shaft } = fastestShaft(drive);
  const tooFast = motor && speed > Math.max(motor, ...verdict.speeds) * (1 + SLACK);
  const named = { shaft: shaftName(drive, shaft), speed: roundedSpeed(speed) };
  return [...(tooFast ? [say(WORDS.tooFast, named)] : []), ...(sizing ? sizingFaults(sizing, drive) : [])];
}

function unsoundMarkup(judged, request) {
  const texts = unsoundTexts(judged, request);
  return texts.length > 0 && html`<p class="note warning unsound"><b>${WORDS.unsound}</b> ${texts.join(" ")}</p>`;
}

/** The motor as it was read, so that a slip in typing it shows. */
function motorFact({ drive }, { motor, sizing }) {
  const power = sizing && say(WORDS.kilowatts, { power: powerText(sizing.power) });
  const speed = motor ? say(WORDS.atRpm, { speed: number(motor) }) : inputSpeedText({ input_speed: drive.motor });
  return factMarkup(motor ? WORDS.motor : WORDS.input, [speed, power].filter(Boolean).join("; "));
}

function gearsText(stages) {
  const gears = counted(WORDS.gears, gearsIn(stages));
  return stages.flat().some(isBelt) ? say(WORDS.andBelt, { gears }) : gears;
}

function linkFacts({ stages }) {
  const links = stages.filter((stage) => !isGroup(stage)).flat();
  const fact = (name, own, slot) =>
    own.length > 0 &&
    factMarkup(name, html`<span class="group teeth" data-fact="${slot}">${own.map(meshText).join(" · ")}</span>`);
  const pairs = links.filter((link) => !isBelt(link));
  return [fact(WORDS.belt, links.filter(isBelt), "belt"), fact(WORDS.constant, pairs, "constant")];
}

/** A row's teeth behind its constant links. With no motor, they have the input speed that balances them. */
function driveOfRow(row, run, motor) {
  const [teeth, { formula }] = [parseTeeth(row.teeth), row];
  const input = motor ?? balance(teeth, pathTerms(run, formula)).input_speed;
  return { motor: input, stages: [...constantStages(row), ...teeth], terms: selectionOf(run), formula };
}

/** A drive with its `verdict` and, where the request has a power, its `sizing`. */
async function judgeDrive(drive, request) {
  const judged = { drive, verdict: driveVerdict(drive) };
  if (!request.sizing) return judged;
  const [sizing, words] = await Promise.all([
    inWorker(["sizing"], "sizeDrive", { drive, request: request.sizing }, request),
    load(`sizing/${LANGUAGE}.js`),
    loadScript("sized", "showSizing"),
  ]);
  Object.assign(WORDS, words);
  return { ...judged, sizing };
}

const unsizedText = ({ stages }) => (stages.flat().some(isBelt) ? WORDS.unsizedBelt : WORDS.unsized);
