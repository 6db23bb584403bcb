// The address is the finder's whole state: every control changes it, and `showAddress` draws what it says.
"use strict";

const FIELDS = ["first", "last", "steps", "phi", "formula", "motor", "row", ...FILTERS];
const TYPING_PAUSE = 250;
const SITE_TITLE = document.title;
const byId = (id) => document.getElementById(id);
const loaded = new Map();
let latest;

/** Every data file calls this. */
function receiveTables(data) {
  document.currentScript.received = data;
}

function load(file) {
  if (loaded.has(file)) return loaded.get(file);
  const script = Object.assign(document.createElement("script"), { src: SETTINGS.top + file });
  const arrival = new Promise((resolve, reject) => {
    script.onload = script.onerror = () => {
      script.remove();
      if (script.received) return resolve(script.received);
      loaded.delete(file);
      return reject(new Notice(say(WORDS.notLoaded, { file }), { offers: [[currentQuery(), WORDS.retry]] }));
    };
  });
  loaded.set(file, arrival);
  document.head.append(script);
  return arrival;
}

function currentQuery() {
  const typed = [...new URLSearchParams(location.search)].filter(
    ([name, text]) => FIELDS.includes(name) && text.trim(),
  );
  return Object.fromEntries(typed.map(([name, text]) => [name, text.trim().slice(0, 200)]));
}

/** The view that a query asks for, and the function that draws it. */
async function answer(asked) {
  const run = readRun(asked);
  const query = { ...asked, first: speedAt(run.first) };
  const phi = phiName(run.stride);
  if (!query.formula) {
    const formulas = await load(`compare/${phi}-${run.steps}.js`);
    return { view: "comparison", run, draw: (section) => showComparison(section, formulas, run, query) };
  }
  checkFormula(run, query);
  const data = await load(`data/${phi}-${query.formula}.js`);
  const [rows, inTheWay] = [rowsOf(data, run), data.emptied[speedAt(PER_DECADE + placeInDecade(run.first))]];
  if (!query.row) return { view: "table", run, draw: (section) => showTable(section, rows, inTheWay, run, query) };
  const row = rows.find(({ name }) => query.row.endsWith(`-${name}`));
  if (row) return { view: "sheet", run, draw: (section) => showSheet(section, rows, row, run, query) };
  const offers = [[{ ...query, row: "" }, WORDS.wholeTable]];
  throw new Notice(say(WORDS.noRow, { label: query.row }), { offers, field: "row" });
}

/** Put the query into the controls. What follows from it shows as a placeholder, so that it is free to change. */
function fillControls(query, run, faulty, typing) {
  const values = { ...query, phi: query.phi && run ? phiName(run.stride) : query.phi };
  if (run && query.formula && !query.last) values.steps = String(run.steps);
  const implied = run ? { first: termAt(run.first).nominal, last: termAt(lastOf(run)).nominal, steps: run.steps } : {};
  for (const control of document.querySelectorAll("#finder :is(input, select)")) {
    const { name } = control;
    const value = values[name] ?? "";
    if (control !== typing) control.value = control.inputMode ? value.replace(".", POINT) : value;
    if (control.selectedIndex < 0) control.value = "";
    if (["first", "last", "steps"].includes(name)) control.placeholder = name in implied ? number(implied[name]) : "";
    control.setAttribute("aria-invalid", name === faulty);
  }
}

/** `typing` is a control that keeps its focus and its text; `arrive` takes the reader to the answer. */
async function showAddress({ typing, arrive } = {}) {
  const turn = (latest = Symbol());
  let query = currentQuery();
  let shown = { view: "start" };
  byId("finder").setAttribute("aria-busy", true);
  try {
    if (query.row) query = expandLabel(query);
    if (query.formula) query.formula = tidy(query.formula);
    if (Object.keys(query).length || arrive) shown = await answer(query);
  } catch (notice) {
    if (!(notice instanceof Notice)) throw notice;
    shown = { view: "notice", faulty: notice.field, draw: (section) => showNotice(section, notice) };
  }
  if (turn !== latest) return;
  for (const section of document.querySelectorAll("#finder .view")) section.hidden = section.id !== shown.view;
  byId("finder").setAttribute("aria-busy", false);
  byId("finder").dataset.view = shown.view;
  fillControls(query, shown.run, shown.faulty, typing);
  const drawn = shown.draw?.(byId(shown.view));
  const heading = shown.draw && byId(shown.view).querySelector("h2");
  document.title = shown.run
    ? `${query.row || [query.formula, rangeText(shown.run)].join(" ").trim()} · ${SITE_TITLE}`
    : SITE_TITLE;
  if (arrive) {
    heading.focus({ preventScroll: true });
    const { top } = heading.getBoundingClientRect();
    if (shown.view === "sheet") scrollTo(0, 0);
    else if (top < 100 || top > innerHeight / 2) byId(shown.view).scrollIntoView();
  }
  await drawn;
}

function go(address) {
  if (address !== location.search) history.pushState(null, "", address);
  showAddress({ arrive: true });
}

const formQuery = (form) => Object.fromEntries(new FormData(form));

byId("finder").addEventListener("click", (event) => {
  // A click anywhere on a row opens it, unless the reader is selecting its figures.
  const row = getSelection().isCollapsed && event.target.closest("tr[data-label]");
  const link = event.target.closest("[data-go]") ?? (row ? row.querySelector("a") : null);
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.getAttribute("href") ?? link.dataset.href);
});

byId("finder").addEventListener("submit", (event) => event.preventDefault());
byId("request").addEventListener("submit", ({ target }) => go(addressOf(formQuery(target))));
byId("by-label").addEventListener("submit", ({ target }) =>
  go(addressOf({ ...formQuery(target), motor: byId("request").elements.motor.value })),
);
byId("print").addEventListener("click", () => print());

for (const form of [byId("filters"), byId("motor")]) {
  let pause;
  form.addEventListener("input", ({ target }) => {
    const apply = () => {
      if (form.offsetParent === null) return; // the reader has moved on
      history.replaceState(null, "", addressOf({ ...currentQuery(), ...formQuery(form) }));
      showAddress({ typing: target });
    };
    clearTimeout(pause);
    pause = setTimeout(apply, target.inputMode ? TYPING_PAUSE : 0);
  });
}

addEventListener("popstate", () => showAddress());
showAddress();
