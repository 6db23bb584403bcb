// The address is the finder's whole state: every control changes it, and `showAddress` draws what it says.
"use strict";

const FIELDS = [
  ...SERIES_FIELDS,
  ..."formula motor power belt course teeth row found paired links layout grade".split(" "),
  ...LIMITS,
  ...SIZING_FIELDS,
  ...ASSIGNMENT_FIELDS,
];
const [LONGEST_FIELD, LONGEST_TEETH] = [200, 2000];
const [TYPING_PAUSE, PATIENCE] = [250, 500];
const SITE_TITLE = document.title;
const byId = (id) => document.getElementById(id);
const CONTROLS = document.querySelectorAll("#finder :is(input, select, textarea)");
let latest;

/** The controls that the reader has changed since the last request, and what they last put in each. */
const [edited, typedByHand] = [new Set(), new Map()];

const currentQuery = () => queryOf(location.search);

function queryOf(address) {
  const typed = [...new URLSearchParams(address)].filter(([name, text]) => FIELDS.includes(name) && text.trim());
  const cut = (name, text) => text.trim().slice(0, name === "teeth" ? LONGEST_TEETH : LONGEST_FIELD);
  return Object.fromEntries(typed.map(([name, text]) => [name, cut(name, text)]));
}

const showProgress = (share) => (byId("progress").querySelector("progress").value = share);

function requestOf({ run, notes, fallback }, asked, signal) {
  const query = { ...asked, first: speedAt(run.first) };
  return { run, notes, fallback, query, signal, progress: showProgress, limits: SETTINGS.limits, ...readLayout(query) };
}

/** The view that a query asks for, and the function that draws it. */
async function answer(given, signal) {
  const assignment = readAssignment(given);
  const asked = assignment.query;
  if (asked.teeth) await loadScript("teeth", "typedDrive");
  const typed = asked.teeth && typedDrive(asked, readSpeed(asked, "motor"));
  // An offer of other speeds leaves the cutting data behind.
  const request = requestOf(typed || readRun(without(asked, ["cutting_speed", "diameter"])), asked, signal);
  for (const each of [request, request.fallback].filter(Boolean)) each.notes = withWorking(each, assignment);
  const { run, query } = request;
  const view = (name, show, found) => ({ view: name, run, asked, draw: (section) => show(section, found, request) });
  const symbols = (typed || query.row || query.found) && (await loadSheet());
  const sheet = async (subject) => view("sheet", showSheet, { ...(await subject), symbols });
  if (!typed && query.row) return sheet(rowSheet(await storedRow(request), request));
  if (!typed && query.found && query.formula) {
    request.limits = readLimits(query);
    return sheet(rowSheet(await searchedRow(request), request));
  }
  request.motor = readSpeed(query, "motor");
  try {
    request.limits = readLimits(query);
    for (const notes of [request.notes, request.fallback?.notes]) notes?.unshift(...overruledNotes(request));
  } catch (notice) {
    if (typed || !(notice instanceof Notice && formulaName(query.formula ?? ""))) throw notice;
    return { ...view("table", showTable, { notice }), faulty: notice.field };
  }
  if (!typed && query.formula) return view("table", showTable, await formulaTable(request));
  request.sizing = readSizing(query, run);
  if (typed) return sheet(judgeDrive(typed.drive, request));
  request.belt = readBelt(query);
  const first = await firstAnswer(request);
  return { ...view("comparison", showComparison, first), run: first.request.run };
}

/**
 * Put the query into the controls, but for those that have been changed meanwhile. What follows from it shows as a
 * placeholder, so that it is free to change.
 */
function fillControls(query, { run, faulty, asked } = {}) {
  const values = { ...query, phi: query.phi && run ? phiName(run.stride) : query.phi };
  const tucked = ["layout", ...LIMITS, ...SIZING_FIELDS];
  if ([faulty, ...Object.keys(query)].some((name) => tucked.includes(name))) byId("limits").open = true;
  if (!edited.has(byId("request").teeth)) byId("own-teeth").open = Boolean(query.teeth);
  if (query.teeth && window.stageTexts) values.teeth = stageTexts(query.teeth).join("\n");
  if (run && query.formula && !query.last) values.steps = String(run.steps);
  const implied = run ? { first: termAt(run.first).nominal, last: termAt(lastOf(run)).nominal, steps: run.steps } : {};
  if ([faulty, ...Object.keys(query)].some((name) => ASSIGNMENT_FIELDS.includes(name))) byId("assignment").open = true;
  const workedOut = asked ? workedOutFields(query) : [];
  for (const name of ["motor", "power"].filter((each) => workedOut.includes(each))) implied[name] = Number(asked[name]);
  for (const control of CONTROLS) {
    const { name } = control;
    const value = control.form === byId("request") && workedOut.includes(name) ? "" : (values[name] ?? "");
    if (!edited.has(control)) {
      if (control.type === "checkbox") control.checked = isOn(value);
      else control.value = control.inputMode ? localised(value) : value;
    }
    if (control.selectedIndex < 0) control.value = "";
    if (["first", "last", "steps", "motor", "power"].includes(name))
      control.placeholder = name in implied ? number(implied[name]) : "";
    control.setAttribute("aria-invalid", name === faulty);
  }
}

/** With the reader's decimal mark, unless that would give the number a second reading. */
const localised = (text) => (/,|^[1-9]\d?\.\d{3}$/.test(text) ? text : text.replace(/(?<!\.)\.(?=\d)/g, POINT));

/** `typing` are controls that keep their focus and their text; `arrive` takes the reader to the answer. */
async function showAddress({ typing = [], arrive } = {}) {
  latest?.abort();
  edited.clear();
  for (const control of typing) edited.add(control);
  const turn = (latest = new AbortController());
  let query = currentQuery();
  let shown = { view: "start" };
  byId("finder").setAttribute("aria-busy", true);
  const waiting = setTimeout(() => {
    byId("progress").hidden = false;
    if (!typing.length) fillControls(query);
  }, PATIENCE);
  try {
    const isAsked = Object.keys(query).length || arrive;
    if (isAsked) await loadAnswers();
    if (query.row) query = expandLabel(query);
    if (query.formula) query.formula = formulaName(tidy(query.formula)) ?? query.formula;
    if (isAsked) shown = await answer(query, turn.signal);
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
  const isTyping = [...edited].some(({ form }) => form === byId("request"));
  byId("finder").classList.toggle("editing", isTyping);
  fillControls(query, shown);
  const drawn = shown.draw?.(byId(shown.view));
  const heading = shown.draw && byId(shown.view).querySelector("h2");
  document.title = shown.run
    ? `${query.row || [query.formula?.replaceAll("x", "×"), rangeText(shown.run)].join(" ").trim()} · ${SITE_TITLE}`
    : SITE_TITLE;
  if (arrive && !isTyping) {
    heading.focus({ preventScroll: true });
    const { top } = heading.getBoundingClientRect();
    if (shown.view === "sheet") scrollTo(0, 0);
    else if (top < 100 || top > innerHeight / 2) byId(shown.view).scrollIntoView();
  }
  await drawn;
  try {
    await window.tryOffers?.(byId(shown.view), turn.signal);
  } catch (fault) {
    if (!turn.signal.aborted) throw fault;
  }
}

function go(address) {
  if (address !== location.search) history.pushState(null, "", address);
  showAddress({ arrive: true });
}

const formQuery = (form) => Object.fromEntries(new FormData(form));

/** A stage a line, or a drive file's list of stages in quotes, or all on one line as `design` prints them. */
function teethOfLines(text) {
  const bare = text.replace(/#.*/g, "").trim();
  const lines = [...bare.matchAll(/["“„«]([^"“”»]*)["”“»]/g)].map(([, quoted]) => quoted);
  if (!lines.length) lines.push(...bare.split("\n").filter((line) => line.trim()));
  return lines.length === 1 ? lines[0] : lines.map((line) => line.replaceAll(";", ",").trim()).join("; ");
}

byId("finder").addEventListener("click", (event) => {
  // A click anywhere on a row opens it, unless the reader is selecting its figures.
  const row = getSelection().isCollapsed && event.target.closest("tr.row");
  const link = event.target.closest("[data-go]") ?? (row ? row.querySelector("a") : null);
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.getAttribute("href") ?? link.dataset.href);
});

/** Where a change leaves the speeds with one figure too many, one that the finder filled in gives way. */
function withoutSurplus(form) {
  const query = formQuery(form);
  const figures = query.diameter ? ["phi", "steps"] : ["phi", "last", "steps"];
  const isChanged = [...SERIES_FIELDS, "cutting_speed", "diameter"].some((name) => edited.has(form[name]));
  const isFilledIn = (name) => typedByHand.get(form[name]) !== query[name];
  const surplus = isChanged && figures.every((name) => query[name]) ? figures.filter(isFilledIn).slice(0, 1) : [];
  // So do those that a new way of giving them replaces.
  const replaced = { diameter: ["first", "last"], cutting_power: ["power", "motor"], poles: ["motor"] };
  const old = Object.entries(replaced).flatMap(([name, own]) => (edited.has(form[name]) && query[name] ? own : []));
  return without(query, [...surplus, ...old.filter(isFilledIn)]);
}

byId("finder").addEventListener("input", ({ target }) => {
  edited.add(target);
  typedByHand.set(target, target.value);
});
// A failure here is reported when the answer asks again.
byId("asking").addEventListener("focusin", () => loadAnswers().catch(() => {}), { once: true });
byId("finder").addEventListener("submit", (event) => event.preventDefault());
byId("request").addEventListener("submit", ({ target }) => {
  const query = withoutSurplus(target);
  if (!byId("own-teeth").open) return go(addressOf({ ...query, teeth: "" }));
  return query.teeth.trim() ? go(addressOf({ ...query, teeth: teethOfLines(query.teeth) })) : target.teeth.focus();
});
byId("by-label").addEventListener("submit", ({ target }) =>
  go(addressOf({ ...formQuery(target), ...only(formQuery(byId("request")), ["motor", "power"]) })),
);
byId("stop").addEventListener("click", () =>
  latest.abort(new Notice(WORDS.stopped, { offers: [[currentQuery(), WORDS.retry]] })),
);
byId("edit").addEventListener("click", () => {
  byId("finder").classList.add("editing");
  byId("request").teeth.focus();
});
byId("print").addEventListener("click", () => print());

for (const form of [byId("filters"), byId("motor")]) {
  let pause;
  form.addEventListener("input", ({ target }) => {
    const apply = () => {
      if (form.offsetParent === null) return; // the reader has moved on
      history.replaceState(
        null,
        "",
        addressOf({ ...without(currentQuery(), form.motor ? ["cutting_power", "poles"] : []), ...formQuery(form) }),
      );
      showAddress({ typing: [target] });
    };
    clearTimeout(pause);
    pause = setTimeout(apply, target.inputMode ? TYPING_PAUSE : 0);
  });
}

addEventListener("popstate", () => showAddress());
// A link opens on its answer, and a page that comes back keeps its place. A quick reader may be typing already.
showAddress({
  arrive: Object.keys(currentQuery()).length > 0 && performance.getEntriesByType("navigation")[0]?.type === "navigate",
  typing: [...CONTROLS].filter((control) => control.inputMode && control.value),
});
