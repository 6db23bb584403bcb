// All that a query asks for beside its speeds and limits: the motor, the belt, the course's rules and the sizing.
"use strict";

const isOn = (text) => Boolean(text) && text !== "0";

function readWithin(query, field, unit, words) {
  const [text, [least, most]] = [query[field], SETTINGS.bounds[field]];
  const value = typedNumber(text.replace(unit, ""));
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
  return /^(shaft|вал)$/i.test(query.spindle) ? "shaft" : readWithin(query, "spindle", /(mm|мм)$/i, WORDS.notSpindle);
}

/** Nothing, without a power. What is left out is the profile's. */
function readSizing(query, run) {
  if (!query.power) return undefined;
  return {
    power: readWithin(query, "power", /(kw|квт)$/i, WORDS.notPower),
    steel: query.steel && readSteel(query),
    design_speed: readDesignSpeed(query, run),
    spindle: query.spindle && readSpindle(query),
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
