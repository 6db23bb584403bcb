// A sized drive, as the first card and the sheet show it. Its words and the sheet's tables come in sizing/LANGUAGE.js.
"use strict";

const REFUSALS = ["pitting", "breakage", "resonance", "no fit", "not rated", "too few walls", "no spline"];
const NO_ROOM = ["rim", "clearance"];

/** So many significant figures, and no fewer than the whole number has. */
const significant = (value, figures = 4) => number(value, decimalsFor(value, figures));
const lengthText = (length) => number(Number(length.toFixed(3)));
const millimetres = (text) => say(WORDS.millimetres, { text });
const cellsMarkup = (cells) => cells.map((cell) => html`<td>${cell}</td>`);
const headMarkup = (text, rows = 1) => html`<th class="text" scope="row" rowspan="${rows}">${text}</th>`;

function remarkText({ kind, stage, shaft, pair, teeth, module, step, found = 0, allowed = 0 }, drive) {
  const [own, limit] = apart(found, allowed, 2);
  return say(WORDS.remarks[kind === "clearance" && found < 0 ? "clash" : kind], {
    shafts: stage !== undefined && stageName(drive, stage),
    shaft: shaft !== undefined && shaftName(drive, shaft),
    pair: pair && pairText(pair),
    teeth,
    module: module && number(module),
    step,
    found: own,
    allowed: limit,
  });
}

function beltFaults(belt) {
  const { max_belts, min_speed, max_speed } = SETTINGS.beltRules;
  const named = { section: belt.section.name, count: belt.count, speed: number(belt.speed, 2) };
  const fault = (words, allowed) => say(words, { ...named, allowed: number(allowed) });
  return [
    belt.tooMany && fault(Number.isFinite(belt.count) ? WORDS.tooManyBelts : WORDS.beltCarriesNothing, max_belts),
    belt.tooSmall && fault(WORDS.pulleyTooSmall, belt.section.min_pulley),
    belt.tooSlow && fault(WORDS.beltTooSlow, min_speed),
    belt.tooFast && fault(WORDS.beltTooFast, max_speed),
  ].filter(Boolean);
}

/** A sentence for each thing in a sizing that makes the drive unsound, or that refuses it altogether. */
function sizingFaults({ passed, remarks, belts, stages }, drive) {
  const own = remarks.filter(({ kind }) => (passed ? NO_ROOM : REFUSALS).includes(kind));
  const most = SETTINGS.merit.max_velocity;
  const tooFast = ({ index, velocity }) =>
    say(WORDS.teethTooFast, { shafts: stageName(drive, index), speed: number(velocity, 1), allowed: number(most) });
  return [
    passed && own.length > 0 && WORDS.noRoom,
    ...own.map((remark) => remarkText(remark, drive)),
    ...new Set(own.map(({ remedy }) => WORDS.remedies[remedy])),
    ...belts.flatMap(beltFaults),
    belts.some(({ fits }) => !fits) && WORDS.otherBelt,
    ...stages.filter(({ velocity }) => velocity > most).map(tooFast),
  ].filter(Boolean);
}

/** The remarks that need saying, and leave the drive sound. */
function sizingWarnings({ remarks }, drive) {
  const own = remarks.filter(({ kind }) => ![...REFUSALS, ...NO_ROOM].includes(kind));
  return own.map((remark) => html`<li data-kind="${remark.kind}">${remarkText(remark, drive)}</li>`);
}

function beltText({ section, count, length }) {
  return say(WORDS.beltSummary, {
    section: section.name,
    count: Number.isFinite(count) ? count : "—",
    length: number(length),
  });
}

/** Both, where a pair of another tooth sum has its own. */
const modulesText = ({ module, gears }) =>
  module ? [...new Set([module, ...gears.map((gear) => gear.module)])].map(lengthText).join("/") : "—";

function sizingFacts({ stages, belts, layout, passed, centreDistances }) {
  const each = (figure) => stages.map((stage) => (stage.module ? lengthText(stage[figure]) : "—")).join("; ");
  const fact = (name, key, text) => factMarkup(name, html`<span data-fact="${key}">${text}</span>`);
  const sum = passed && ` (${say(WORDS.inAll, { sum: lengthText(centreDistances) })})`;
  return [
    fact(WORDS.modules, "modules", html`<b>${millimetres(stages.map(modulesText).join("; "))}</b>`),
    fact(WORDS.centreDistances, "distances", html`${millimetres(each("centreDistance"))}${sum}`),
    passed && fact(WORDS.walls, "walls", millimetres(layout.walls.map(lengthText).join("; "))),
    belts.map((belt) => fact(WORDS.belts, "belts", beltText(belt))),
  ];
}

function shaftRow(shaft, drive) {
  const { diameter, outside } = shaft;
  const size = !diameter ? "—" : shaft.isSeat ? `Ø${number(diameter)}` : `${number(diameter)}×${number(outside)}`;
  const loads = [significant(shaft.speed), significant(shaft.power, 3), significant(shaft.torque)];
  return html`<tr>
    ${headMarkup(shaftName(drive, shaft.number))}
    ${cellsMarkup([shaft.step, ...loads, number(shaft.leastDiameter, 1), size, shaft.sag ? number(shaft.sag, 3) : "—"])}
  </tr>`;
}

function bearingRows({ number: shaft, supports }, drive) {
  const lifeText = (life) => (life < 1e6 ? number(100 * Math.floor(life / 100)) : html`&gt;&nbsp;10<sup>6</sup>`);
  return supports.map(({ at, load, ratingNeeded, bearing, life, staggered }, place) => {
    const chosen = bearing ? [`${bearing.designation}${staggered ? "*" : ""}`, lifeText(life)] : ["—", "—"];
    const loads = [load === undefined ? "—" : number(load, 0), ratingNeeded ? number(ratingNeeded, 1) : "—"];
    return html`<tr>
      ${!place && headMarkup(shaftName(drive, shaft), supports.length)} ${cellsMarkup([lengthText(at), ...loads, ...chosen])}
    </tr>`;
  });
}

function keyRow({ shaft, teeth, diameter, size, needed, count, length }, drive) {
  const section = `${number(size.width)}×${number(size.height)}`;
  const cells = [teeth ?? WORDS.pulley, number(diameter), section, number(needed, 1), count, lengthText(length)];
  return html`<tr>${headMarkup(shaftName(drive, shaft))}${cellsMarkup(cells)}</tr>`;
}

/** What the walls and the blocks ask of the designer. */
function layoutNotes({ sheltered, blocks }, drive) {
  const stages = blocks.filter(({ coupled }) => !coupled).map(({ stage }) => stage);
  const interlocked = new Set(stages.filter((stage, at) => stages.indexOf(stage) < at));
  return [
    say(WORDS.strokes, { strokes: blocks.map(({ stroke }) => lengthText(stroke)).join("; ") }),
    ...[...interlocked].map((stage) => say(WORDS.interlock, { shafts: stageName(drive, stage) })),
    sheltered && WORDS.sheltered,
  ]
    .filter(Boolean)
    .join(" ");
}

function moduleRow(stage, drive) {
  const head = headMarkup(stageName(drive, stage.index));
  if (!stage.module) return html`<tr>${head}<td class="text missed" colspan="6">${WORDS.noModule}</td></tr>`;
  const lengths = [stage.faceWidth, stage.centreDistance].map(lengthText);
  const cells = cellsMarkup([lengthText(stage.strengthModule), modulesText(stage), ...lengths, number(stage.velocity, 1)]);
  return html`<tr>${head}${cells}<td class="text">${WORDS.governors[stage.governedBy]}</td></tr>`;
}

/** The weaker gear of the weakest pair on its hardest step, for the flank and then for the root. */
function stressRows({ index, pitting, root }, drive) {
  const row = ({ pair, step, rating }, symbol, [stress, strength, safety], least) => {
    const gear = leastBy(rating.gears, (each) => [each[safety]]);
    const figures = [number(gear[stress], 0), number(gear[strength] / least, 0), number(gear[safety], 3)];
    return html`<td class="text">${symbol}</td>${cellsMarkup([pairText(pair), step, ...figures])}`;
  };
  const { min_safety_pitting, min_safety_root } = SETTINGS.sizing;
  return html`<tr>
      ${headMarkup(stageName(drive, index), 2)}
      ${row(pitting, WORDS.flank, ["contactStress", "contactStrength", "safetyPitting"], min_safety_pitting)}
    </tr>
    <tr>${row(root, WORDS.root, ["rootStress", "rootStrength", "safetyRoot"], min_safety_root)}</tr>`;
}

const placeText = ({ at }) => (at === undefined ? "—" : lengthText(at));
const circlesOf = (gear) => [gear.pitchDiameter, gear.tipDiameter, gear.rootDiameter];

/** Two lines to a pair, the driving gear first. */
function gearRow(gear, at, drive, { shifted, decimals }) {
  const circles = circlesOf(gear).map((length) => number(length, decimals));
  const cut = [gear.teeth, number(gear.module), shifted ? signed(gear.shift, 4) : 0, lengthText(gear.faceWidth)];
  return html`<tr>
    ${at % 2 === 0 && headMarkup(pairText(gear.pair), 2)}
    ${cellsMarkup([shaftName(drive, gear.shaft), ...cut, ...circles, gear.spanTeeth, number(gear.span, 3), placeText(gear)])}
  </tr>`;
}

function beltRow(belt) {
  const count = Number.isFinite(belt.count) ? `${belt.count} (${number(belt.needed, 2)})` : "—";
  const sizes = [number(belt.length), number(belt.centreDistance, 1), number(belt.wrap, 1), number(belt.speed, 1)];
  const pull = [belt.pull ? number(belt.pull, 0) : "—", placeText(belt)];
  return html`<tr>${headMarkup(pairText(belt.pulleys))}${cellsMarkup([belt.section.name, count, ...sizes, ...pull])}</tr>`;
}

function showSizing(place, { sizing, drive }) {
  const { stages, shafts, belts, layout, steel } = sizing;
  const keys = layout?.keys.filter(({ size }) => size) ?? [];
  const gears = stages.flatMap((stage) => stage.gears);
  const shifted = gears.some(({ shift }) => shift);
  const decimals = Math.max(
    0,
    ...gears.flatMap(circlesOf).map((length) => lengthText(length).split(POINT)[1]?.length ?? 0),
  );
  place.innerHTML = WORDS.sizingTables;
  const shown = {
    belt: belts.length,
    gears: gears.length,
    layout,
    keys: keys.length,
    staggered: shafts.some(({ supports }) => supports.some(({ staggered }) => staggered)),
    shifted,
  };
  for (const part of place.querySelectorAll("[data-for]")) part.hidden = !shown[part.dataset.for];
  fillSlots(place, {
    shafts: shafts.map((shaft) => shaftRow(shaft, drive)),
    stages: stages.map((stage) => moduleRow(stage, drive)),
    stresses: stages.filter(({ module }) => module).map((stage) => stressRows(stage, drive)),
    cut: gears.map((gear, at) => gearRow(gear, at, drive, { shifted, decimals })),
    belts: belts.map(beltRow),
    bearings: shafts.map((shaft) => bearingRows(shaft, drive)),
    keys: keys.map((key) => keyRow(key, drive)),
    layout: layout && layoutNotes(layout, drive),
    power: powerText(sizing.power),
    designSpeed: significant(sizing.designSpeed),
    steel: WORDS.steels[steel.name],
    endurance: `${number(steel.flank_limit)}; ${number(steel.root_limit)}`,
  });
}
