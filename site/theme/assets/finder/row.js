// A table's row as the subject of a sheet: its neighbours, and the constant pair for a motor that is typed there.
"use strict";

/** The `row` of a label, and its table's `front`. */
async function storedRow({ run, query }) {
  const stored = formulasFor(run).includes(query.formula);
  return pickRow(stored ? rowsOf(await loadFormula(run, query.formula), run) : [], query.row.split("-").at(-1), query);
}

/** A searched row is found again by its name, with the motor and the number of `links` that its search had. */
async function searchedRow(request) {
  const { run, query, progress } = request;
  checkFormula(request);
  const layout = LAYOUTS.find((each) => each[0].toUpperCase() === query.found[0]);
  const paired = { ...request, motor: typedSpeed(query.paired) };
  const rows = layout ? await frontOf(paired, query.formula, layout, query.links === "2" ? 2 : 1, progress) : [];
  return pickRow(await labelled(rows, run, query.formula), query.found, query);
}

function pickRow(rows, name, query) {
  const row = rows.find((each) => each.name === name);
  if (row) return { row, front: rows.filter(({ layout }) => layout === row.layout) };
  const offers = [[without(query, ["row", "found", "paired", "links"]), WORDS.wholeTable]];
  throw new Notice(say(WORDS.noRow, { label: query.row ?? name }), { offers, field: "row" });
}

/** The constant links for a row's teeth, the chosen first. A row that was searched with this motor keeps its own. */
function constantsOfRow(row, request, together) {
  const { run, motor } = request;
  const given = [parseTeeth(row.teeth), pathTerms(run, row.formula), motor, limitsOf(row.layout, request.limits)];
  if (!together) return bestConstants(...given);
  const others = constantsOf(...given, row.links.length).filter(({ links }) => `${links}` !== `${row.links}`);
  return [{ ...driveVerdict(driveOfRow(row, run, motor)), links: row.links }, ...others.slice(0, CONSTANTS_KEPT - 1)];
}

function motorAdvice(row, own, constant, together, { run, query }) {
  if (!constant) return [WORDS.askMotor];
  if (together) return constant.links.length > 1 ? [WORDS.twoLinksSearched] : [];
  const lost = gradeRank(constant.grade) < gradeRank(own.grade);
  const outOfReach = !constant.balanced && !constant.grade;
  const search = { ...runQuery(run, query), layout: row.layout === "practical" ? "" : row.layout };
  return [
    constant.links.length > 1 && !outOfReach && WORDS.twoLinks,
    outOfReach && say(WORDS.unbalanced, { speed: inputSpeedText(own) }),
    !outOfReach && lost && say(WORDS.gradeLost, { grade: gradeText(own.grade) }),
    linkTo(search, WORDS.searchTogether),
  ].filter(Boolean);
}

/** The row's drive, judged. A slip in the motor or the power is named beside its field, since it is still being typed. */
async function rowSheet({ row, front }, request) {
  const { run, query } = request;
  let slip;
  try {
    request.motor = readSpeed(query, "motor");
    request.sizing = readSizing(query, run);
  } catch (notice) {
    if (!(notice instanceof Notice)) throw notice;
    slip = html`<span class="missed">${notice.title}</span> ${offersMarkup(notice.offers)}`;
  }
  const own = balance(parseTeeth(row.teeth), pathTerms(run, row.formula));
  const together = row.links && request.motor === typedSpeed(query.paired);
  const [constant, ...others] = request.motor ? constantsOfRow(row, request, together) : [];
  const drive = driveOfRow({ ...row, links: constant?.links }, run, request.motor);
  const advice = slip ? [slip] : motorAdvice(row, own, constant, together, request);
  return { ...(await judgeDrive(drive, request)), row, front, own, constant, others, advice };
}

/** The slots of the sheet that only a row fills. */
function rowSlots({ row, front, own, constant, others, advice }, { run, query, notes, limits }) {
  const [smaller, larger] = [-1, 1].map((shift) => front[front.indexOf(row) + shift]);
  const trail = [
    linkTo(tableQuery(row.formula, run, query), `← ${WORDS.wholeTable}`),
    linkTo(runQuery(run, query), WORDS.allFormulas),
  ];
  const formula = formulaMarkup(row.formula);
  const pairing = row.links && (row.links.length > 1 ? WORDS.fittedAfter : WORDS.pairInside);
  return {
    heading: headingMarkup(row.label ?? formula, html`${row.label && html`${formula}, `}${rangeText(run)}`, trail),
    neighbours: [
      smaller && linkTo(sheetQuery(smaller, run, query), `← ${WORDS.smaller}`, "button"),
      larger && linkTo(sheetQuery(larger, run, query), `${WORDS.larger} →`, "button"),
    ],
    notes: notesMarkup(notes),
    source: [sourceText([row], limits), pairing && ` ${say(pairing, { speed: number(typedSpeed(query.paired)) })}`],
    size: html`${row.size} <small>${WORDS[row.layout]}</small>`,
    input: inputSpeedText(own),
    additives: html`<span>${signed(own.additive_absolute, decimalsFor(own.input_speed, 6))}</span>
      <span>${signed(own.additive_relative, 2)} %</span>`,
    constant: constant && html`<b>${constantText(constant)}</b>`,
    finalExtremes: constant && extremesMarkup(constant),
    finalGrade: constant && gradeText(constant.grade),
    others: others.map((other) => html`<span>${constantText(other)} <small>${errorsText(other)}</small></span> `),
    advice: advice.map((sentence) => html`<p>${sentence}</p>`),
  };
}
