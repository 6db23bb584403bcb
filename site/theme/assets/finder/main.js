// The address is the finder's whole state: every control changes it, and `showAddress` draws what it says.
"use strict";

const FIELDS = [..."first last steps phi formula motor row found paired links layout grade".split(" "), ...LIMITS];
const [TYPING_PAUSE, PATIENCE] = [250, 500];
const SITE_TITLE = document.title;
const byId = (id) => document.getElementById(id);
let latest;

function currentQuery() {
  const typed = [...new URLSearchParams(location.search)].filter(
    ([name, text]) => FIELDS.includes(name) && text.trim(),
  );
  return Object.fromEntries(typed.map(([name, text]) => [name, text.trim().slice(0, 200)]));
}

/** The view that a query asks for, and the function that draws it. */
async function answer(asked, signal) {
  const { run, notes } = readRun(asked);
  const query = { ...asked, first: speedAt(run.first) };
  const progress = (share) => (byId("progress").querySelector("progress").value = share);
  const request = { run, notes, query, signal, progress, limits: SETTINGS.limits, motor: typedSpeed(query.motor) };
  request.layout = query.layout;
  const view = (name, show, found) => ({ view: name, run, draw: (section) => show(section, found, request) });
  const sheet = async (row) => view("sheet", showSheet, await Promise.all([row, load(`symbols/${LANGUAGE}.js`)]));
  if (query.row) return sheet(storedRow(request));
  if (query.found && query.formula) {
    request.limits = readLimits(query);
    return sheet(searchedRow(request));
  }
  if (query.motor && !request.motor) throw new Notice(notSpeed(query.motor), { field: "motor" });
  try {
    request.limits = readLimits(query);
  } catch (notice) {
    if (!(notice instanceof Notice && formulaName(query.formula ?? ""))) throw notice;
    return { ...view("table", showTable, { notice }), faulty: notice.field };
  }
  if (query.formula) return view("table", showTable, await formulaTable(request));
  return view("comparison", showComparison, await firstAnswer(request));
}

/** Put the query into the controls. What follows from it shows as a placeholder, so that it is free to change. */
function fillControls(query, run, faulty, typing) {
  const values = { ...query, phi: query.phi && run ? phiName(run.stride) : query.phi };
  if ([faulty, ...Object.keys(query)].some((name) => LIMITS.includes(name)) || query.layout) byId("limits").open = true;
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
  latest?.abort();
  const turn = (latest = new AbortController());
  let query = currentQuery();
  let shown = { view: "start" };
  byId("finder").setAttribute("aria-busy", true);
  const waiting = setTimeout(() => {
    byId("progress").hidden = false;
    if (!typing) fillControls(query);
  }, PATIENCE);
  try {
    if (query.row) query = expandLabel(query);
    if (query.formula) query.formula = formulaName(tidy(query.formula)) ?? query.formula;
    if (Object.keys(query).length || arrive) shown = await answer(query, turn.signal);
  } catch (notice) {
    if (turn !== latest) return;
    if (!(notice instanceof Notice)) throw notice;
    shown = { view: "notice", faulty: notice.field, draw: (section) => showNotice(section, notice) };
  } finally {
    clearTimeout(waiting);
  }
  if (turn !== latest) return;
  byId("progress").hidden = true;
  for (const section of document.querySelectorAll("#finder .view")) section.hidden = section.id !== shown.view;
  byId("finder").setAttribute("aria-busy", false);
  byId("finder").dataset.view = shown.view;
  fillControls(query, shown.run, shown.faulty, typing);
  const drawn = shown.draw?.(byId(shown.view));
  const heading = shown.draw && byId(shown.view).querySelector("h2");
  document.title = shown.run
    ? `${query.row || [query.formula?.replaceAll("x", "×"), rangeText(shown.run)].join(" ").trim()} · ${SITE_TITLE}`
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
  const row = getSelection().isCollapsed && event.target.closest("tr.row");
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
byId("stop").addEventListener("click", () =>
  latest.abort(new Notice(WORDS.stopped, { offers: [[currentQuery(), WORDS.retry]] })),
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
