// One table: its whole front, as rows and as a plot.
"use strict";

const FILTERS = ["layout", "grade", "max_sum", "min_teeth"];
const [LONG_TABLE, FIRST_SCREEN] = [50, 15];
let fitting, lastTable, lastDrawing;

function passes(row, query) {
  const pairs = parseTeeth(row.teeth).flat();
  const grade = SETTINGS.grades.find(({ name }) => name === query.grade);
  return (
    (!LAYOUTS.includes(query.layout) || row.layout === query.layout) &&
    (!grade || row.grade === grade.name || admits(grade, row.w_min, row.w_max)) &&
    !(Math.max(...pairs.map(total)) > typedNumber(query.max_sum ?? "")) &&
    !(Math.min(...pairs.flat()) < typedNumber(query.min_teeth ?? ""))
  );
}

/** The query for a row's sheet. It keeps the filters, so that the way back finds them. */
function sheetQuery(row, query) {
  return { ...query, phi: "", formula: "", last: "", steps: "", row: row.label };
}

function rowMarkup(row, run, query) {
  const own = balance(parseTeeth(row.teeth), selectionOf(run)); // in this decade, and not rounded twice
  const why = [
    /smallest|compact/.test(row.selected) && WORDS.whySmallest,
    row.selected.includes("accurate") && WORDS.whyAccurate,
  ].filter(Boolean);
  const extreme = (error, step) => html`<span>${signed(error, 3)} <small>(${step})</small></span> `;
  const groups = row.teeth
    .split(" ")
    .map((group) => html`<span class="group teeth">${group.replaceAll(",", " ")}</span> `);
  return html`<tr data-label="${row.label}" class="${row.layout} ${why.length > 0 && "chosen"}">
    <th class="name" scope="row">${linkTo(sheetQuery(row, query), row.name)} <small>${why.join(", ")}</small></th>
    <td class="size">${row.size}</td><td class="scatter">${number(own.scatter, 4)}</td>
    <td class="grade">${gradeText(row.grade)}</td>
    <td class="groups">${groups}${row.split_block && html`<small class="flag">${WORDS.splitBlock}</small>`}</td>
    <td class="extremes">${extreme(own.w_max, own.w_max_step)}${extreme(own.w_min, own.w_min_step)}</td>
    <td class="input_speed">${inputSpeedText(own)}</td><td class="text fitted"></td></tr>`;
}

function fillRows(table, rows, run, query) {
  for (const layout of LAYOUTS) {
    const own = rows.filter((row) => row.layout === layout);
    fillSlots(table, { [layout]: own.map((row) => rowMarkup(row, run, query)) });
    table.querySelector(`[data-slot="${layout}"]`).previousElementSibling.hidden = !own.length;
  }
}

/** Fit the constant pair to one row after another, so that the table need not wait for them. */
function fitRows(cells, rows, terms, motor) {
  const [cell, ...rest] = cells;
  if (!cell) return;
  fitting = setTimeout(() => {
    const [best] = bestConstants(parseTeeth(rows[0].teeth), terms, motor);
    cell.innerHTML = html`${constantText(best)} <small>${gradeText(best.grade)}</small>`;
    fitRows(rest, rows.slice(1), terms, motor);
  });
}

async function showTable(section, rows, inTheWay, run, query) {
  const shown = rows.filter((row) => passes(row, query));
  const motor = typedSpeed(query.motor ?? "");
  const unfiltered = Object.fromEntries(Object.entries(query).filter(([name]) => !FILTERS.includes(name)));
  const page = `tables/${phiName(run.stride)}/${query.formula}.html#from-${speedAt(PER_DECADE + placeInDecade(run.first))}`;
  const trail = [
    linkTo(runQuery(run, query), `← ${WORDS.allFormulas}`),
    html`<a href="${page}">${WORDS.allSelections}</a>`,
  ];
  const remarks = [
    !rows.length && WORDS.noTeeth,
    inTheWay &&
      html`${WORDS.noPractical} ${say(WORDS.inTheWay, { names: inTheWay.map((rule) => WORDS.rules[rule]).join(", ") })}`,
    rows.length > 0 && !shown.length && html`${WORDS.allHidden} ${linkTo(unfiltered, WORDS.clear)}`,
  ];
  const width = roomFor(section.querySelector("figure"));
  fillSlots(section, {
    heading: headingMarkup(formulaMarkup(query.formula), rangeText(run), trail),
    count: say(WORDS.shown, { shown: shown.length, all: rows.length }),
    remarks: remarks.filter(Boolean).map((remark) => html`<p class="note">${remark}</p>`),
    plot: rows.length > 0 && frontPlot(rows, shown, width, (row) => addressOf(sheetQuery(row, query))),
  });
  const table = section.querySelector("table");
  table.hidden = !shown.length;
  table.classList.toggle("with-motor", Boolean(motor));
  clearTimeout(fitting);

  // A long table shows its first screen at once. On the way back it comes whole, for the reader to keep their place.
  const [turn, isNew] = [(lastDrawing = Symbol()), lastTable !== page];
  lastTable = page;
  if (isNew && shown.length > LONG_TABLE) {
    fillRows(table, shown.slice(0, FIRST_SCREEN), run, query);
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    if (turn !== lastDrawing) return;
  }
  fillRows(table, shown, run, query);
  if (motor) fitRows([...table.querySelectorAll("td.fitted")], shown, selectionOf(run), motor);
}
