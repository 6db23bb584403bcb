// A sheet's two downloads: one with fixed English columns for programs, and one in the reader's words for a spreadsheet.
"use strict";

const CSV_DELIMITER = POINT === "," ? ";" : ","; // as spreadsheets expect it beside the decimal comma

const csvFigure = (value) => value.toFixed(6).replace(".", POINT);
const pathText = (drive, { path }) => formatTeeth([[linksOn(drive, path).flat()]]);
const offInRpm = ({ actual, nominal }) => csvFigure(actual - nominal);
const offInPerCent = (step) => csvFigure(deviation(step.actual, step));

function saveCsv(lines, { drive, row }, { suffix = "", start = "" } = {}) {
  const quoted = (cell) => (cell.includes('"') || cell.includes(CSV_DELIMITER) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const text = lines.map((cells) => `${cells.map(String).map(quoted).join(CSV_DELIMITER)}\n`).join("");
  const name = row?.label || `gearbox-${row ? `${slugOf(row.formula)}-${row.size}` : drive.terms.length}`;
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(start + text)}`;
  Object.assign(document.createElement("a"), { href, download: `${name}${suffix}.csv` }).click();
}

function downloadSheet(subject) {
  const { drive, verdict, row } = subject;
  const head = ["label", "step", "nominal", "actual", "error", "input_speed", "pairs", "deviation_rpm", "deviation"];
  const lines = verdict.steps.map((step, at) => [
    ...[row?.label ?? "", step.step, number(step.nominal), csvFigure(step.actual), csvFigure(verdict.errors[at])],
    ...[csvFigure(drive.motor), pathText(drive, step), offInRpm(step), offInPerCent(step)],
  ]);
  saveCsv([head, ...lines], subject);
}

/** A number stays one. Other text gets signs that look the same, and that make no date, time or formula of it. */
function spreadsheetCell(shown) {
  const text = shown.replace(/\s+/g, " ").replaceAll("\u00ad", "").trim();
  if (/^[+−-]?\d+([.,]\d+)?$/.test(text)) return text.replace("−", "-").replace("+", "");
  const undated = text.replace(/(?<=\d)\/(?=\d)/g, "∕").replace(/(?<=\d):(?=\d)/g, "∶");
  return /^[=+\-@]/.test(undated) ? `'${undated}` : undated;
}

/** A table's lines, with a cell that spans several of them in each. */
function linesOfTable({ rows }) {
  const lines = upTo(rows.length).map(() => []);
  [...rows].forEach(({ cells }, at) => {
    for (const { innerText, rowSpan, colSpan } of cells) {
      const column = upTo(lines[at].length + 1).find((each) => lines[at][each] === undefined);
      for (const line of lines.slice(at, at + rowSpan)) upTo(colSpan).forEach((more) => (line[column + more] = innerText));
    }
  });
  return lines;
}

/** The sheet's summary, its speeds to six decimals, and every table of its sizing. The byte-order mark tells Excel the encoding. */
function downloadForSpreadsheet(section, subject) {
  const { drive, verdict } = subject;
  const fact = (name) => [name.innerText, name.nextElementSibling.innerText];
  const [[step, pairs, nominal, actual, ...errors]] = linesOfTable(section.querySelector("table.steps"));
  const speeds = verdict.steps.map((each, at) => [
    ...[each.step, linksOn(drive, each.path).map(meshText).join(" · "), number(each.nominal), csvFigure(each.actual)],
    ...[offInRpm(each), offInPerCent(each), csvFigure(verdict.errors[at])],
  ]);
  const sizing = [...section.querySelectorAll('[data-slot="sizing"] :is(h3, table, dt)')].filter((part) => part.offsetParent);
  const lines = [
    ...[...section.querySelectorAll('.unsound, [data-slot="warnings"] li')].map(({ innerText }) => [innerText]),
    ...[...section.querySelectorAll('[data-slot="summary"] dt')].map(fact),
    [],
    [step, pairs, nominal, actual, `Δn, ${WORDS.rpm}`, ...errors],
    ...speeds,
    ...sizing.flatMap((part) => (part.rows ? [...linesOfTable(part), []] : part.matches("dt") ? [fact(part)] : [[], [part.innerText]])),
  ];
  const cells = lines.map((line) => Array.from(line, (cell) => spreadsheetCell(String(cell ?? ""))));
  saveCsv(cells, subject, { suffix: `-${LANGUAGE}`, start: "\ufeff" });
}
