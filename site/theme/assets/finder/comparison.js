// The formulas that give a run of speeds, side by side.
"use strict";

const LAYOUTS = ["practical", "compact"];

/** The rows of one selection in a formula's data, practical first, each with the names of rows.csv. */
function rowsOf({ phi, formula, columns, tables }, run) {
  const first = termAt(PER_DECADE + placeInDecade(run.first)).nominal;
  return tables
    .filter((table) => table.first === first)
    .flatMap(({ layout, rows }) =>
      rows.map((cells) => {
        const row = Object.fromEntries(columns.map((column, at) => [column, cells[at]]));
        const name = `${layout[0].toUpperCase()}${row.size}`;
        return { ...row, layout, name, label: `${phi}-${formula}-${plain(first)}-${name}` };
      }),
    );
}

const gradeRank = (name) => SETTINGS.grades.findIndex((grade) => grade.name === name);

function showComparison(section, formulas, run, query) {
  const base = { ...runQuery(run, query), steps: "" };
  const lines = formulas.map((data) => {
    const rows = rowsOf(data, run);
    const [smallest, accurate, compact] = ["smallest", "accurate", "compact"].map((why) =>
      rows.find((row) => row.selected.includes(why)),
    );
    return { formula: data.formula, smallest, accurate, compact, best: smallest ?? accurate ?? compact };
  });
  const order = ({ best }) =>
    best ? [+(best.layout === "compact"), -gradeRank(best.grade), best.size, best.scatter] : [2];
  lines.sort(
    (a, b) =>
      order(a)
        .map((value, at) => value - order(b)[at])
        .find(Boolean) ?? 0,
  );

  const figures = (row) => say(WORDS.sizeScatter, { size: row.size, scatter: number(row.scatter, 2) });
  const toSheet = (row, text, kind) => linkTo({ row: row.label, first: base.first, motor: base.motor }, text, kind);
  const cell = (row, name, missing) =>
    html`<td class="text" data-name="${name}">${row ? toSheet(row, figures(row)) : missing}</td>`;
  const line = ({ formula, smallest, accurate, compact, best }) => html`<tr>
    <th class="text" scope="row">${linkTo({ ...base, formula }, formulaMarkup(formula), "button")}</th>
    <td class="text grade">${best ? gradeText(best.grade) : WORDS.noTeeth}</td>
    ${cell(smallest, WORDS.smallest, compact && !accurate ? WORDS.onlyCompact : "—")}
    ${cell(accurate, WORDS.accurate, "—")}${cell(compact, WORDS.bound, "—")}</tr>`;

  const { smallest, formula } = lines[0];
  const advice =
    smallest &&
    html`<div class="panel advice"><p><small>${WORDS.best}</small>
    <b>${formulaMarkup(formula)}</b> ${gradeText(smallest.grade)}, ${figures(smallest)}</p>
    <p>${toSheet(smallest, WORDS.openBest, "button primary")}
    ${linkTo({ ...base, formula }, WORDS.wholeTable, "button")}</p></div>`;
  const heads = [WORDS.formula, WORDS.bestGrade, WORDS.smallest, WORDS.accurate, WORDS.bound];
  section.innerHTML = html`${headingMarkup(rangeText(run))}${advice}
    <table class="figures compared">
      <thead><tr>${heads.map((head) => html`<th class="text" scope="col">${head}</th>`)}</tr></thead>
      <tbody>${lines.map(line)}</tbody>
    </table>
    <p class="small-print">${WORDS.compared}</p>`;
}
