// All that a query asks for beside its speeds and limits: the motor, the belt, the course's rules and the sizing.
"use strict";

const isOn = (text) => Boolean(text) && text !== "0";

const UNIT = /(?:\p{L}\D*|["″]|)$/u;

/** A figure, which may be a fraction like 1 1/2, in the unit that `units` counts as 1. NaN if it is none. */
function typedQuantity(text, units) {
  const bare = text.replace(/[⌀Øø]/, "").trim();
  const [figure, [unit]] = [bare.replace(UNIT, "").trim(), bare.match(UNIT)];
  const spelt = figure.replace(/[½¼¾]/, (part) => ` ${part.normalize("NFKD")}`).trim();
  const [, whole = 0, over, under] = spelt.match(/^(?:(\d+)[ -]+)?(\d+)[/⁄](2|3|4|8|16|32)$/) ?? [];
  const value = Number(over) < under ? Number(whole) + over / under : typedNumber(figure);
  const scale = units[unit.toLowerCase().replace(/[\s.]/g, "")];
  // 7,500 W has two readings.
  return scale < 0.01 && /^[1-9]\d?[.,]\d{3}$/.test(figure) ? NaN : value * scale;
}

function readWithin(query, field, units, words, [least, most] = SETTINGS.bounds[field]) {
  const text = query[field];
  const value = typedQuantity(text, units);
  if (least <= value && value <= most) return value;
  throw new Notice(say(words, { text, least: number(least), most: number(most) }), { field });
}

function readSteel(query) {
  const spellings = ({ name }) => [name, name.replace(/-hardened$/, "")].map((each) => each.toLowerCase());
  const steel = SETTINGS.steels.find((each) => spellings(each).includes(query.steel.toLowerCase()));
  if (steel) return steel.name;
  const offers = SETTINGS.steels.map(({ name }) => [{ ...query, steel: name }, WORDS.steels[name]]);
  throw new Notice(say(WORDS.notSteel, { text: query.steel }), { offers, field: "steel" });
}

function readDesignSpeed(query, run) {
  const [speed, last] = [readSpeed(query, "design_speed"), termAt(lastOf(run)).nominal];
  if (speed === undefined || speed <= last) return speed;
  const named = { speed: number(speed), first: number(termAt(run.first).nominal), last: number(last) };
  throw new Notice(say(WORDS.notDesignSpeed, named), { field: "design_speed" });
}

function readSpindle(query) {
  if (/^seat$/i.test(query.spindle)) return "seat";
  if (/^(shaft|вал)$/i.test(query.spindle)) return "shaft";
  return readWithin(query, "spindle", { "": 1, mm: 1, мм: 1 }, WORDS.notSpindle);
}

function readWalls(query) {
  const walls = readWithin(query, "walls", { "": 1 }, WORDS.notWalls);
  if (Number.isInteger(walls)) return walls;
  throw new Notice(say(WORDS.notWalls, { text: query.walls, most: SETTINGS.bounds.walls[1] }), { field: "walls" });
}

/** Nothing, without a power. What is left out is the profile's. */
function readSizing(query, run) {
  if (!query.power) return undefined;
  return {
    power: readWithin(query, "power", SETTINGS.kilowatts, WORDS.notPower),
    steel: query.steel && readSteel(query),
    design_speed: readDesignSpeed(query, run),
    spindle: query.spindle && readSpindle(query),
    walls: query.walls ? readWalls(query) : undefined,
  };
}

/** Course rules are the textbook layout with whole powers of φ. */
function readLayout(query) {
  return isOn(query.course) ? { layout: "textbook", wholePowers: true } : { layout: query.layout, wholePowers: false };
}

function readBelt(query) {
  if (!isOn(query.belt) || query.motor) return isOn(query.belt);
  throw new Notice(WORDS.beltNeedsMotor, { offers: [[{ ...query, belt: "" }, WORDS.withoutBelt]], field: "motor" });
}
