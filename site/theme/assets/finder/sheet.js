// One drive's sheet, in the order of an assignment: the diagrams, the teeth, the speeds, the scheme and the sizing.
"use strict";

const [PRINTED_WIDTH, PRINTED_CHART] = [510, 330]; // points; the chart fits on the first page

function extremesMarkup({ w_max, w_max_step, w_min, w_min_step }) {
  const extreme = (error, step) => html`<span>${say(WORDS.onStep, { error: signed(error, 3), step })}</span> `;
  return [extreme(w_max, w_max_step), extreme(w_min, w_min_step)];
}

function stageRow(drive, at, groups) {
  const [stage, group] = [drive.stages[at], groups?.find((each) => each.stage === at)];
  const choices = stage.map(
    (choice) =>
      html`<span class="group"><b>${meshText(choice)}</b> <small>${number(choiceRatio(choice), 3)}</small></span> `,
  );
  const sums = isBelt(stage[0]) ? ["—"] : [...new Set(stage.flat().map(total))];
  return html`<tr class="${isGroup(stage) ? "of-group" : "of-link"}">
    <th class="text" scope="row">${stageName(drive, at)}</th>
    <td class="text">${group ? groupMarkup(group) : "—"}</td>
    <td class="text">${choices}</td>
    <td>${sums.join("; ")}</td>
  </tr>`;
}

const linksOn = ({ stages }, path) => path.map((taken, at) => stages[at][taken]);

function stepRows(drive, { steps, errors, w_max, w_min }, { limit }) {
  const digits = decimalsFor(steps[0].nominal, 4);
  const places = (speed) => plain(speed).split(".")[1]?.length ?? 0;
  const most = Math.max(...steps.map(({ nominal }) => places(nominal)));
  const onThePoint = (speed) =>
    html`${number(speed)}<span class="unseen">${number(speed, most).slice(number(speed).length)}</span>`;
  return steps.map(({ step, path, nominal, actual }, at) => {
    const off = deviation(actual, { nominal });
    const pairs = linksOn(drive, path).filter((_, stage) => isGroup(drive.stages[stage]));
    return html`<tr class="${[w_max, w_min].includes(errors[at]) && "chosen"}">
      <th scope="row">${step}</th>
      <td class="text">${pairs.flat().map(pairText).join(" · ") || choiceText([])}</td>
      <td>${onThePoint(nominal)}</td>
      <td>${number(actual, digits)}</td>
      <td class="${Math.abs(off) > limit + ROUND_OFF && "missed"}">${signed(off, 2)}</td>
      <td>${signed(errors[at], 3)}</td>
    </tr>`;
  });
}

/** The kinematic balance, with all that is the same on every step written out. */
function balanceText({ motor, stages }, known) {
  const links = stages.filter((stage) => !isGroup(stage)).flat(2);
  const factors = links.map((link) => [link].flat().map((figure) => number(figure)).join("/"));
  const input = known ? number(motor) : inputSpeedText({ input_speed: motor });
  return say(WORDS.balance, { factors: [input, ...factors].join(" · ") });
}

/** As `check` gives it: every speed within the profile's loosest grade, and a sizing that has passed. */
function verdictMarkup({ verdict, sizing }) {
  const [loosest] = SETTINGS.grades;
  const meets = meetsLoosest(verdict);
  const band = { grade: loosest.shown, low: signed(loosest.low), high: signed(loosest.high) };
  const unsized = sizing && !sizing.passed;
  const text = meets && unsized ? WORDS.sizingFails : say(meets ? WORDS.meets : WORDS.misses, band);
  return html`<span class="${(unsized || !meets) && "missed"}" data-fact="verdict">${text}</span>`;
}

function summaryMarkup(subject, request) {
  const { drive, verdict, sizing } = subject;
  const { speed, shaft } = fastestShaft(drive);
  const grade = gradeText(verdict.unreached.length ? "" : verdict.grade);
  return [
    motorFact(subject, request),
    factMarkup(WORDS.tolerance, toleranceMarkup(verdict.speeds, verdict.steps, request.run.stride)),
    factMarkup(WORDS.errorsRange, `${errorsText(verdict)}, ${grade}`),
    !subject.row && factMarkup(WORDS.verdict, verdictMarkup(subject)),
    sizing && sizingFacts(sizing),
    factMarkup(WORDS.gearCount, html`<span data-fact="gears">${gearsIn(drive.stages)}</span>`),
    factMarkup(WORDS.fastest, say(WORDS.onShaft, { shaft: shaftName(drive, shaft), speed: roundedSpeed(speed) })),
  ];
}

/** The slots that a row would fill, for teeth that were typed or recommended. */
function typedSlots(drive, groups, { run, query, notes, limits, motor }, layout) {
  const trail = [linkTo(runQuery(run, query), `← ${WORDS.toRecommended}`)];
  return {
    heading: headingMarkup(groups ? groupsMarkup(groups) : WORDS.irregular, rangeText(run), trail),
    notes: notesMarkup([
      ...mistypedNotes(drive, query),
      ...notes,
      ...(motor ? helpNotes(drive, runQuery(run, query)) : [[WORDS.noMotor, [runQuery(run, query), WORDS.giveMotor]]]),
    ]),
    source: limitsText(limitsOf(layout, limits)),
    neighbours: "",
  };
}

function drawingSlots({ drive, verdict, sizing, symbols }, groups, { stride }, section) {
  const band = SETTINGS.grades.find(({ name }) => name === verdict.grade) ?? SETTINGS.grades[0];
  const besideGrid = PRINTED_WIDTH - (groups ? gridWidth(groups) + 10 : 0);
  return {
    chart: speedChart(drive, stride, [roomFor(section)]),
    printedChart: speedChart(drive, stride, [besideGrid, PRINTED_CHART]),
    grid: groups && structuralGrid(drive, groups),
    scheme: kinematicScheme(symbols, drive, sizing?.layout),
    errors: errorPlot(verdict, drive.terms.length, band, roomFor(section.querySelector('[data-slot="errors"]'))),
    printedErrors: errorPlot(verdict, drive.terms.length, band, PRINTED_WIDTH / 2),
    errorsCaption: say(WORDS.band, { grade: band.shown }),
  };
}

function showSheet(section, subject, request) {
  const [{ drive, verdict, sizing, row, constant }, { run }] = [subject, request];
  const [groups, layout] = [structure(drive, verdict), row?.layout ?? askedLayout(request)];
  const own = subject.own ?? verdict;
  const warnings = cautions(drive, verdict, run.stride, limitsOf(layout, request.limits)).map(
    (caution) => html`<li data-kind="${caution.kind}">${cautionText(caution, drive)}</li>`,
  );
  if (sizing) warnings.push(...sizingWarnings(sizing, drive));
  const drawings = drawingSlots(subject, groups, run, section);
  const shown = {
    "compact-warning": row?.layout === "compact",
    fitted: constant,
    grid: groups,
    scheme: drawings.scheme,
    "no-scheme": !drawings.scheme,
    "scheme-walls": canShowWalls(drive, sizing?.layout),
    clutch: drive.stages.some(isBackGear),
    "whole-powers": hasWholePowers(drive.stages, run.stride),
    warnings: warnings.length,
    exhaustive: row && !row.links,
  };
  for (const [id, due] of Object.entries(shown)) section.querySelector(`#${id}`).hidden = !due;
  section.classList.toggle("of-row", Boolean(row));
  section.querySelector(".motor").classList.toggle("unused", !constant);
  section.querySelector("#download").onclick = () => downloadSheet(subject);
  section.querySelector("#spreadsheet").onclick = () => downloadForSpreadsheet(section, subject);
  const field = (group) => number(groupField(drive.stages[group.stage], run.stride, group.characteristic), 2);
  fillSlots(section, {
    ...(row ? rowSlots(subject, request) : typedSlots(drive, groups, request, layout)),
    ...drawings,
    unsound: unsoundMarkup(subject, request),
    summary: summaryMarkup(subject, request),
    warnings,
    groups: drive.stages.map((_, at) => stageRow(drive, at, groups)),
    balance: balanceText(drive, request.motor),
    steps: stepRows(drive, verdict, textbookTolerance(verdict.speeds, verdict.steps, run.stride)),
    sizing: !sizing && html`<p class="note">${unsizedText(drive)}</p>`,
    scatter: `${number(own.scatter, 4)} %`,
    grade: gradeText(verdict.unreached.length ? "" : own.grade),
    extremes: extremesMarkup(own),
    fields: groups?.map((group) => html`<span>${groupMarkup(group)}: ${field(group)} %</span> `) ?? "—",
  });
  if (sizing) showSizing(section.querySelector('[data-slot="sizing"]'), subject);
}
