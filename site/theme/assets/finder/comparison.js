// The first answer: the recommended drive with its teeth, and the formulas that give its speeds side by side.
"use strict";

/** The answer of `recommend`, or a Notice that says why there is none. */
async function firstAnswer(request) {
  const answer = await recommend(request);
  if (answer.drive) return answer;
  const { run, query, limits, motor } = request;
  const others = nearestRuns(run).filter((near) => near.steps !== run.steps || near.stride !== run.stride);
  const offers = [
    motor && answer.tried && [{ ...runQuery(run, query), motor: "" }, WORDS.withoutMotor],
    !sameLimits(limits, SETTINGS.limits) && [without(runQuery(run, query), LIMITS), WORDS.clear],
    ...runOffers(others.slice(0, OFFERS), query),
  ];
  const noTeeth = motor ? WORDS.noTeethForMotor : WORDS.noTeeth;
  const why = answer.tried ? noTeeth : say(WORDS.noneFits, { groups: SETTINGS.formulas.max_groups });
  throw new Notice(say(WORDS.noGearbox, { range: rangeText(run) }), {
    text: [why, limitsText(limitsOf(askedLayout(request), limits)), WORDS.nearest],
    offers: offers.filter(Boolean),
  });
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

function toleranceMarkup(speeds, terms, stride) {
  const { limit, worst, met } = textbookTolerance(speeds, terms, stride);
  const digits = upTo(6).find((count) => count > 1 && (met || Number(fixed(worst, count)) > limit)) ?? 9;
  const text = say(met ? WORDS.toleranceMet : WORDS.toleranceMissed, {
    limit: number(limit),
    worst: number(worst, digits),
  });
  return html`<span class="${!met && "missed"}">${text}</span>`;
}

const sheetWarning = (kind) => document.getElementById(`${kind}-warning`).textContent;
const shaftFigures = ({ shaft, speed }) => ({ shaft: roman(shaft), speed: number(speed, decimalsFor(speed, 3)) });

function fastShaftWarning(fastest) {
  const most = SETTINGS.fastShaft;
  return fastest.speed > most * (1 + SLACK) && say(WORDS.fastShaft, { ...shaftFigures(fastest), most: number(most) });
}

function adviceMarkup(best, { run, query, limits, motor }) {
  const terms = pathTerms(run, best.formula);
  const verdict = best.searched ? best : balance(parseTeeth(best.teeth), terms);
  const fact = (name, content) =>
    html`<dt>${name}</dt>
      <dd>${content}</dd>`;
  const fellBack = best.layout === "compact" && query.layout !== "compact";
  const warnings = [
    fellBack && WORDS.onlyCompact,
    best.layout === "compact" && sheetWarning("compact"),
    best.links?.length > 1 && WORDS.twoLinksSearched,
    best.split_block && sheetWarning("split"),
    fastShaftWarning(fastestShaft(motor ?? verdict.input_speed, best.links ?? [], parseTeeth(best.teeth))),
  ];
  return html`<div class="panel advice">
    <p>
      <small>${best.grade ? WORDS.best : WORDS.leastBad}</small>
      <b>${formulaMarkup(best.formula)}</b> ${counted(WORDS.gears, gearCount(best))}, ${gradeText(best.grade)}
    </p>
    <dl class="facts">
      ${best.links && fact(WORDS.constant, html`<span class="group teeth">${constantText(best)}</span>`)}
      ${fact(WORDS.teeth, teethMarkup(best.teeth))} ${!best.links && fact(WORDS.input, inputSpeedText(verdict))}
      ${fact(WORDS.size, html`${best.size} <small>${WORDS[best.layout]}</small>`)}
      ${fact(WORDS.errorsRange, `${signed(verdict.w_min, 2)} … ${signed(verdict.w_max, 2)}\u00a0%`)}
      ${fact(WORDS.tolerance, toleranceMarkup(verdict.speeds, terms, run.stride))}
    </dl>
    ${warnings.filter(Boolean).map((warning) => html`<p class="missed">${warning}</p>`)}
    <p class="offers">
      ${linkTo(sheetQuery(best, run, query), WORDS.openBest, "button primary")}
      ${linkTo(tableQuery(best.formula, run, query), WORDS.wholeTable, "button")}
    </p>
    <p class="small-print">${sourceText([best], limits)}</p>
  </div>`;
}

function showComparison(section, { drive, lines, request }) {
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
    ...others.map((other) => [WORDS.columns[other], (line) => ranked([line], other)[0].best]),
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
  section.innerHTML = html`${headingMarkup(rangeText(run))}${notesMarkup(notes)}${adviceMarkup(drive, request)}
    <table class="figures compared">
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
}
