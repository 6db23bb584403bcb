// One formula's table: its whole front in each layout, as rows and as a plot.
"use strict";

const [LONG_TABLE, FIRST_SCREEN] = [50, 15];
let lastTable, lastDrawing;

const tableQuery = (formula, run, query) => ({ ...runQuery(run, query), steps: "", formula, grade: query.grade });

/** The query for a row's sheet. It keeps the limits and the filters, so that the way back finds them. */
function sheetQuery(row, run, query) {
  const table = tableQuery(row.formula, run, query);
  if (!row.searched) return { ...table, phi: "", formula: "", row: row.label };
  if (!row.name) return { ...runQuery(run, query), teeth: formatTeeth(driveOfRow(row, run).stages) };
  const paired = row.links && (query.paired ?? query.motor);
  return { ...table, found: row.name, paired, links: row.links?.length > 1 && row.links.length };
}

/** A formula's `rows`, from the edition where it holds what is asked for, and the rules that have `emptied` a table. */
async function formulaTable(request) {
  const { run, query, limits, motor } = request;
  const layout = askedLayout(request);
  if (
    !motor &&
    !request.wholePowers &&
    sameLimits(limits, SETTINGS.limits) &&
    formulasFor(run).includes(query.formula)
  ) {
    const data = await loadFormula(run, query.formula);
    if (data.layouts.includes(layout ?? "practical")) {
      return { rows: rowsOf(data, run), emptied: data.emptied[selectionName(run)] };
    }
  }
  checkFormula(request);
  const found = await searchTables(request, query.formula, layout ? [layout] : layoutsUnder(limits));
  const rows = await labelled(found, run, query.formula);
  const teethIn = (each) => `${rows.filter((row) => row.layout === each).map((row) => [row.teeth, row.links])}`;
  return { rows: rows.filter((row) => row.layout !== "textbook" || teethIn("textbook") !== teethIn("practical")) };
}

function rowMarkup(row, front, { run, query }, terms) {
  const own = row.searched ? row : balance(parseTeeth(row.teeth), terms); // in this decade, and not rounded twice
  const strictest = Math.max(...front.map(({ grade }) => gradeRank(grade)));
  const why = [
    row.best && !query.power && WORDS.whyBest,
    row === front.find(({ grade }) => gradeRank(grade) === strictest) && WORDS.whySmallest,
    row === front.at(-1) && row.layout !== "compact" && WORDS.whyAccurate,
  ].filter(Boolean);
  const flags = [
    row.split_block && WORDS.splitBlock,
    !textbookTolerance(own.speeds, terms, run.stride).met && WORDS.missesTolerance,
  ].filter(Boolean);
  const extreme = (error, step) => html`<span>${signed(error, 3)} <small>(${step})</small></span> `;
  const name = row.label?.split("-").at(-1) ?? WORDS.open;
  return html`<tr
    ${row.label && html`data-label="${row.label}"`}
    class="row ${row.layout} ${why.length > 0 && !query.power && "chosen"}"
  >
    <th class="name" scope="row">${linkTo(sheetQuery(row, run, query), name)} <small>${why.join(", ")}</small></th>
    <td class="size">${row.size}</td>
    <td class="scatter">${number(row.links ? row.score : own.scatter, 4)}</td>
    <td class="grade">${gradeText(row.grade)}</td>
    <td class="groups">${teethMarkup(row.teeth)}${flags.map((flag) => html`<small class="flag">${flag}</small> `)}</td>
    <td class="extremes">${extreme(own.w_max, own.w_max_step)}${extreme(own.w_min, own.w_min_step)}</td>
    <td class="${row.links ? "fitted" : "input_speed"}">${row.links ? constantText(row) : inputSpeedText(own)}</td>
  </tr>`;
}

function fillRows(table, shown, rows, request) {
  for (const layout of LAYOUTS) {
    const [own, front] = [shown, rows].map((some) => some.filter((row) => row.layout === layout));
    const terms = own.length && pathTerms(request.run, own[0].formula);
    fillSlots(table, { [layout]: own.map((row) => rowMarkup(row, front, request, terms)) });
    table.querySelector(`[data-slot="${layout}"]`).previousElementSibling.hidden = !own.length;
  }
}

/** A `notice` on the limits stands in place of the rows, so that their fields stay at hand. */
async function showTable(section, { rows = [], emptied, notice }, request) {
  const { run, query, limits, motor, notes } = request;
  const [layout, grade] = [askedLayout(request), SETTINGS.grades.find(({ name }) => name === query.grade)];
  const meets = (row) => !grade || row.grade === grade.name || admits(grade, row.w_min, row.w_max);
  const shown = rows.filter((row) => row.layout === (layout ?? row.layout) && meets(row));
  const page = `tables/${phiName(run.stride)}/${slugOf(query.formula)}.html#from-${selectionName(run)}`;
  const trail = [
    linkTo(runQuery(run, query), `← ${WORDS.allFormulas}`),
    formulasFor(run).includes(query.formula) && html`<a href="${page}">${WORDS.allSelections}</a>`,
  ];
  const onlyCompact = !layout && rows.length > 0 && rows[0].layout === "compact";
  const inTheWay = emptied && say(WORDS.inTheWay, { names: emptied.map((rule) => WORDS.rules[rule]).join(", ") });
  const remarks = [
    ...notes,
    request.wholePowers && [WORDS.courseTable, [without(query, ["course"]), WORDS.withoutCourse]],
    query.power && [WORDS.tableLacksPower, [runQuery(run, query), WORDS.toPowered]],
    isOn(query.belt) && [WORDS.tableLacksBelt],
    notice && [notice.title, notice.offers[0]],
    !notice && !rows.length && [motor ? say(WORDS.noTeethForMotor, { speed: number(motor) }) : WORDS.noTeeth],
    (onlyCompact || emptied) && [[onlyCompact && WORDS.noPractical, inTheWay].filter(Boolean).join(" ")],
    rows.length > 0 && !shown.length && [WORDS.allHidden, [without(query, ["layout", "grade"]), WORDS.clearFilters]],
    shown.some((row) => row.links?.length > 1) && [WORDS.twoLinksSearched],
  ];
  const [width, measure] = [roomFor(section.querySelector("figure")), motor ? WORDS.score : WORDS.scatter];
  fillSlots(section, {
    heading: headingMarkup(
      formulaMarkup(query.formula),
      `${rangeText(run)}, ${counted(WORDS.gears, gearCount(rows[0] ?? query))}`,
      trail,
    ),
    count: say(WORDS.shown, { shown: shown.length, all: rows.length }),
    source: !notice && sourceText(rows, limits),
    remarks: notesMarkup(remarks.filter(Boolean)),
    plot: rows.length > 0 && frontPlot(rows, shown, width, measure, (row) => addressOf(sheetQuery(row, run, query))),
    measure,
    lastHead: motor ? WORDS.constant : `${WORDS.input}, ${WORDS.rpm}`,
  });
  const table = section.querySelector("table");
  table.hidden = !shown.length;
  section.classList.toggle("with-motor", Boolean(motor));

  // A long table shows its first screen at once. On the way back it comes whole, for the reader to keep their place.
  const [turn, isNew] = [(lastDrawing = Symbol()), lastTable !== page];
  lastTable = page;
  if (isNew && shown.length > LONG_TABLE) {
    fillRows(table, shown.slice(0, FIRST_SCREEN), rows, request);
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    if (turn !== lastDrawing) return;
  }
  fillRows(table, shown, rows, request);
}
