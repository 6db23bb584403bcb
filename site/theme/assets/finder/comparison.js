// The first answer: the recommended drive with its teeth, and the formulas that give its speeds side by side.
"use strict";

/** As `design` does, it takes the further of two series where only that has a drive, or one that keeps the rules. */
async function answerOfEither(request) {
  const lack = ({ drive }) => (drive ? Number(drive.layout === "compact" && request.layout !== "compact") : 2);
  const nearer = await recommend(request);
  if (!lack(nearer) || !request.fallback) return nearer;
  const further = await recommend({ ...request, ...request.fallback });
  return lack(further) < lack(nearer) ? further : nearer;
}

/** The recommended drive, `judged`, and its rivals; or a Notice that says why there is none. */
async function firstAnswer(request) {
  const answer = await answerOfEither(request);
  if (!answer.drive) throw await noGearbox(answer);
  return { ...answer, judged: await judgeDrive(driveOfRow(answer.drive, answer.request.run, request.motor), request) };
}

/** Where some rows come from, and under which limits. */
function sourceText(rows, limits) {
  const layouts = new Set(rows.map(({ layout }) => layout));
  const textbook = limitsOf("textbook", limits);
  return [
    rows[0]?.searched && WORDS.searched,
    limitsText(layouts.has("textbook") && layouts.size === 1 ? textbook : limits),
    layouts.has("textbook") && layouts.size > 1 && say(WORDS.textbookLimits, limitFigures(textbook)),
  ]
    .filter(Boolean)
    .join(" ");
}

const sheetWarning = (kind) => document.getElementById(`${kind}-warning`).textContent;

/** A stored row's sheet can fit any motor. Other teeth go into the address whole. */
function adviceQuery(best, drive, { run, query, sizing }) {
  if (best.name && !best.links && !sizing) return sheetQuery(best, run, query);
  return { ...runQuery(run, query), teeth: formatTeeth(drive.stages) };
}

function standingText({ verdict, sizing }, unsound, proved) {
  if (!verdict.grade) return WORDS.leastBad;
  if (sizing && !sizing.passed) return WORDS.notRecommended;
  if (unsound) return WORDS.bestUnsound;
  return proved ? WORDS.best : WORDS.bestFound;
}

function adviceMarkup({ drive: best, judged, proved, request }) {
  const [{ run, query, limits }, { drive, verdict, sizing }] = [request, judged];
  const fellBack = best.layout === "compact" && query.layout !== "compact";
  const warnings = [
    fellBack && WORDS.onlyCompact,
    best.layout === "compact" && sheetWarning("compact"),
    best.links?.length > 1 &&
      (best.forTheLoad ? WORDS.linkForTheLoad : best.belt ? WORDS.pairAfterBelt : WORDS.twoLinksSearched),
    ...buildingCautions(drive).map((caution) => cautionText(caution, drive)),
  ];
  const unsound = unsoundMarkup(judged, request);
  const size = total(parseTeeth(best.teeth).map((group) => total(group[0][0])));
  return html`<div class="panel advice">
    ${unsound}
    <p class="winner">
      <small>${standingText(judged, unsound, proved)}</small>
      <b>${formulaMarkup(best.formula)}</b> ${gearsText(drive.stages)}, ${gradeText(verdict.grade)}
    </p>
    <dl class="facts">
      ${motorFact(judged, request)} ${linkFacts(drive)} ${factMarkup(WORDS.teeth, teethMarkup(best.teeth))}
      ${sizing ? sizingFacts(sizing) : factMarkup(WORDS.size, html`${size} <small>${WORDS[best.layout]}</small>`)}
      ${factMarkup(WORDS.errorsRange, errorsText(verdict))}
      ${factMarkup(WORDS.tolerance, toleranceMarkup(verdict.speeds, verdict.steps, run.stride))}
    </dl>
    ${warnings.filter(Boolean).map((warning) => html`<p class="missed">${warning}</p>`)}
    <p>${sizing ? WORDS.preliminary : unsizedText(drive)}</p>
    <p class="offers">
      ${linkTo(adviceQuery(best, drive, request), WORDS.openBest, "button primary")}
      ${linkTo(tableQuery(best.formula, run, query), WORDS.wholeTable, "button")}
    </p>
    <p class="small-print">${sourceText([best], limits)} ${request.wholePowers && WORDS.wholePowers}</p>
  </div>`;
}

function showComparison(section, answer) {
  const { drive, lines, request } = answer;
  const { run, query, notes } = request;
  const { layout, searched } = drive;
  const others = searched
    ? []
    : LAYOUTS.filter((each) => each !== layout && lines.some(({ rows }) => rows.some((row) => row.layout === each)));
  const columns = [
    [WORDS.smallest, ({ best }) => best],
    layout !== "compact" && [
      WORDS.accurate,
      ({ rows }) => rows.filter((row) => row.layout === layout).sort((a, b) => b.size - a.size)[0],
    ],
    ...others.map((other) => [WORDS.columns[other], (line) => bestRow(line, other)]),
  ].filter(Boolean);
  const cell = (row, name) => {
    const figures = row && html`${row.size} <small>${number(row.scatter, 2)}&nbsp;%</small>`;
    return html`<td class="text" data-name="${name}">${row ? linkTo(sheetQuery(row, run, query), figures) : "—"}</td>`;
  };
  const line = (each) =>
    html`<tr>
      <th class="text" scope="row">
        ${linkTo(tableQuery(each.formula, run, query), formulaMarkup(each.formula), "button")}
      </th>
      <td class="text count">${counted(WORDS.gears, gearCount(each.best ?? each))}</td>
      <td class="text grade">
        ${each.best ? gradeText(each.best.grade) : WORDS.noRows}
        ${each.best?.split_block && html`<small class="flag">${WORDS.splitBlock}</small>`}
      </td>
      ${columns.map(([name, pick]) => cell(pick(each), name))}
    </tr>`;
  const heads = [WORDS.formula, WORDS.gearCount, WORDS.bestGrade, ...columns.map(([name]) => name)];
  const compared = html`<table class="figures compared">
      <thead>
        <tr>
          ${heads.map((head) => html`<th class="text" scope="col">${head}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${lines.map(line)}
      </tbody>
    </table>
    <p class="small-print">${WORDS.compared} ${others.includes("compact") && sheetWarning("compact")}</p>`;
  // The working follows the drive, which would otherwise miss a phone's first screen.
  const [before, after] = [false, true].map((wanted) => notes.filter(({ isWorking = false }) => isWorking === wanted));
  section.innerHTML = html`${headingMarkup(rangeText(run))}${notesMarkup(before)}${adviceMarkup(answer)}${notesMarkup(after)}
  ${lines.length > 0 && compared}`;
}
