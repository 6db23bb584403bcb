// Words and numbers in the reader's language, and HTML in which all text stays text.
"use strict";

const SETTINGS = JSON.parse(document.getElementById("settings").textContent);
const WORDS = SETTINGS.words;
const LANGUAGE = document.documentElement.lang;
const POINT = (0.5).toLocaleString(LANGUAGE)[1];

class Markup extends String {}

function escaped(value) {
  if (value instanceof Markup) return String(value);
  if (Array.isArray(value)) return value.map(escaped).join("");
  return String(value === false ? "" : (value ?? "")).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template tag that escapes every value but other Markup. False and missing values leave nothing. */
function html(parts, ...values) {
  return new Markup(parts.reduce((whole, part, at) => whole + escaped(values[at - 1]) + part));
}

function fillSlots(section, slots) {
  for (const [name, content] of Object.entries(slots)) {
    section.querySelector(`[data-slot="${name}"]`).innerHTML = escaped(content);
  }
}

function say(text, values) {
  const unbroken = text.replace(/ [%—…]|… |φ (= )?(?=\{)| (mm|мм)(?!\p{L})/gu, (words) =>
    words.replaceAll(" ", "\u00a0"),
  );
  return unbroken.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

const counted = (forms, count) => say(forms[new Intl.PluralRules(LANGUAGE).select(count)], { count });
const speedsText = (count) => counted(WORDS.speeds, count);

/** Like toFixed, but an exact half goes to the even digit, as it does in the printed tables: 13/16 is 0.812. */
function fixed(value, digits) {
  const half = value.toFixed(digits + 30).match(/^(.*[02468])\.?50{29}$/);
  return half ? half[1] : value.toFixed(digits);
}

function number(value, digits, sign = false) {
  const figures = digits === undefined ? plain(Math.abs(value)) : fixed(Math.abs(value), digits);
  const mark = Number(figures) === 0 ? "" : value < 0 ? "−" : sign ? "+" : "";
  return mark + figures.replace(".", POINT);
}

function signed(value, digits) {
  return number(value, digits, true);
}

/** The decimals that give a speed so many significant figures. */
function decimalsFor(speed, figures) {
  return Math.max(figures - 1 - Math.floor(Math.log10(speed)), 0);
}

const inputSpeedText = ({ input_speed }) => number(input_speed, decimalsFor(input_speed, 6));

/** A typed number, with a decimal point or comma; NaN if it is none. Of two unlike marks, the first is of thousands. */
function typedNumber(text) {
  const spaceless = text.trim().replace(/(\d)[\s'’](?=\d{3}(?!\d))/g, "$1");
  const [, thousands] = spaceless.match(/^[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+$/) ?? [];
  const bare = (thousands ? spaceless.replaceAll(thousands, "") : spaceless).replace(",", ".");
  return /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i.test(bare) ? Number(bare) : NaN;
}

function gradeText(name) {
  return SETTINGS.grades.find((grade) => grade.name === name)?.shown ?? WORDS.noGrade;
}

const groupMarkup = (group) => html`${symbolOf(group)}<sub>${group.characteristic}</sub>`;
const choiceText = (choice) => choice.map(pairText).join("·") || "1:1";

/** As it can be typed back. A belt's factor shows only where it is not the profile's. */
function meshText(choice) {
  if (!isBelt(choice)) return choiceText(choice);
  const [pulleys, ...factors] = choice;
  const own = `${factors}` === `${usualGrip()}` ? [] : factors.map((factor) => number(factor));
  return [pulleys.map((size) => `Ø${number(size)}`).join("/"), ...own].join("·");
}

function teethMarkup(text) {
  return parseTeeth(text).map((group) => html`<span class="group teeth">${group.map(choiceText).join(" ")}</span> `);
}

function groupsMarkup(groups) {
  return html`<span class="formula">${groups.map((group, at) => html`${at > 0 && "·"}${groupMarkup(group)}`)}</span>`;
}

const formulaMarkup = (name) => groupsMarkup(groupsOf(name));

function rangeText({ first, stride, steps }) {
  const [low, high] = [first, first + stride * (steps - 1)].map((index) => number(termAt(index).nominal));
  return say(WORDS.range, { speeds: speedsText(steps), first: low, last: high, phi: number(+phiName(stride)) });
}

/** The address of a state of the finder. Empty values are left out. */
function addressOf(query) {
  return `?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`;
}

function linkTo(query, content, kind = "") {
  return html`<a data-go class="${kind}" href="${addressOf(query)}">${content}</a>`;
}

function headingMarkup(title, subtitle, trail = []) {
  return html`${trail.length > 0 && html`<p class="trail">${trail}</p>`}
    <h2 tabindex="-1">${title} ${subtitle && html`<span class="quiet">${subtitle}</span>`}</h2>`;
}
