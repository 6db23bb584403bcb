// One row's sheet: every step's speed and error, the diagrams, and the constant pair for a motor.
"use strict";

const PRINTED_COLUMN = 250; // points

function extremesMarkup({ w_max, w_max_step, w_min, w_min_step }) {
  const extreme = (error, step) => html`<span>${say(WORDS.onStep, { error: signed(error, 3), step })}</span> `;
  return [extreme(w_max, w_max_step), extreme(w_min, w_min_step)];
}

function groupRows(teeth, run, formula) {
  return groupsOf(formula).map((group, at) => {
    const pairs = teeth[at].map(
      (pair) => html`<span class="group"><b>${pairText(pair)}</b> <small>${number(ratioOf(pair), 3)}</small></span> `,
    );
    return html`<tr><th class="text" scope="row">${groupMarkup(group)}</th><td class="text">${pairs}</td>
      <td>${total(teeth[at][0])}</td><td>${number(groupField(teeth[at], run.stride, group.characteristic), 2)}</td></tr>`;
  });
}

function stepRows(teeth, terms, verdict) {
  const digits = decimalsFor(terms[0].nominal, 4);
  const places = (speed) => plain(speed).split(".")[1]?.length ?? 0;
  const most = Math.max(...terms.map(({ nominal }) => places(nominal)));
  const onThePoint = (speed) =>
    html`${number(speed)}<span class="unseen">${number(speed, most).slice(number(speed).length)}</span>`;
  return pathsOf(teeth).map((path, at) => {
    const extreme = [verdict.w_max_step, verdict.w_min_step].includes(at + 1);
    return html`<tr class="${extreme && "chosen"}"><th scope="row">${at + 1}</th>
      <td class="text">${path.map(pairText).join(" · ")}</td><td>${onThePoint(terms[at].nominal)}</td>
      <td>${number(verdict.speeds[at], digits)}</td><td>${signed(verdict.errors[at], 3)}</td></tr>`;
  });
}

function motorAdvice(row, query, constant, inputText) {
  if (!query.motor) return [WORDS.askMotor];
  if (!constant) return [notSpeed(query.motor)];
  const lost = gradeRank(constant.grade) < gradeRank(row.grade);
  return [
    constant.links.length > 1 && constant.balanced && WORDS.twoLinks,
    !constant.balanced && say(WORDS.unbalanced, { speed: inputText }),
    constant.balanced && lost && say(WORDS.gradeLost, { grade: gradeText(row.grade) }),
  ].filter(Boolean);
}

/** In a language with the decimal comma, spreadsheets expect semicolons between the cells. */
function downloadSheet(label, input, paths, terms, verdict) {
  const figure = (value) => value.toFixed(6).replace(".", POINT);
  const lines = paths.map((path, at) => [
    ...[label, at + 1, number(terms[at].nominal), figure(verdict.speeds[at]), figure(verdict.errors[at])],
    ...[figure(input), path.map(pairText).join("*")],
  ]);
  const head = ["label", "step", "nominal", "actual", "error", "input_speed", "pairs"];
  const text = [head, ...lines].map((cells) => `${cells.join(POINT === "," ? ";" : ",")}\n`).join("");
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`;
  Object.assign(document.createElement("a"), { href, download: `${label}.csv` }).click();
}

function showSheet(section, rows, row, run, query) {
  const [teeth, terms] = [parseTeeth(row.teeth), selectionOf(run)];
  const own = balance(teeth, terms);
  const motor = typedSpeed(query.motor ?? "");
  const [constant, ...others] = motor ? bestConstants(teeth, terms, motor) : [];
  const verdict = constant ?? own;
  const [input, links] = [motor ?? own.input_speed, constant?.links ?? []];
  const inputText = inputSpeedText(own);
  const band = SETTINGS.grades.find(({ name }) => name === verdict.grade) ?? SETTINGS.grades[0];
  const front = rows.filter(({ layout }) => layout === row.layout);
  const [smaller, larger] = [-1, 1].map((shift) => front[front.indexOf(row) + shift]);
  const trail = [
    linkTo({ ...query, row: "" }, `← ${WORDS.wholeTable}`),
    linkTo(runQuery(run, query), WORDS.allFormulas),
  ];

  section.querySelector("#compact-warning").hidden = row.layout !== "compact";
  section.querySelector("#split-warning").hidden = !row.split_block;
  section.querySelector("#fitted").hidden = !constant;
  section.querySelector(".motor").classList.toggle("unused", !constant);
  section.querySelector("#download").onclick = () =>
    downloadSheet(
      row.label,
      input,
      pathsOf(teeth).map((path) => [...links, ...path]),
      terms,
      verdict,
    );
  const width = roomFor(section.querySelector('[data-slot="errors"]'));
  fillSlots(section, {
    heading: headingMarkup(row.label, html`${formulaMarkup(query.formula)}, ${rangeText(run)}`, trail),
    neighbours: [
      smaller && linkTo(sheetQuery(smaller, query), `← ${WORDS.smaller}`, "button"),
      larger && linkTo(sheetQuery(larger, query), `${WORDS.larger} →`, "button"),
    ],
    groups: groupRows(teeth, run, query.formula),
    size: html`${row.size} <small>${WORDS[row.layout]}</small>`,
    scatter: `${number(own.scatter, 4)} %`,
    grade: gradeText(row.grade),
    input: inputText,
    extremes: extremesMarkup(own),
    additives: html`<span>${signed(own.additive_absolute, decimalsFor(own.input_speed, 6))}</span>
      <span>${signed(own.additive_relative, 2)} %</span>`,
    constant: constant && html`<b>${constantText(constant)}</b>`,
    finalExtremes: constant && extremesMarkup(constant),
    finalGrade: constant && gradeText(constant.grade),
    others: others.map(
      (other) =>
        html`<span>${constantText(other)} <small>${signed(other.w_min, 2)} … ${signed(other.w_max, 2)} %</small></span> `,
    ),
    advice: motorAdvice(row, query, constant, inputText).map((sentence) => html`<p>${sentence}</p>`),
    stepsTitle: say(constant ? WORDS.stepsWithMotor : WORDS.stepsAtInput, { speed: motor ? number(motor) : inputText }),
    steps: stepRows(teeth, terms, verdict),
    errors: errorPlot(verdict, band, width),
    printedErrors: errorPlot(verdict, band, PRINTED_COLUMN),
    errorsCaption: say(WORDS.band, { grade: band.shown }),
    grid: structuralGrid(query.formula),
    chart: speedChart(input, links, teeth, terms, width),
  });
}
