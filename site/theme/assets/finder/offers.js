// The ways on from a request that has no answer. An offer that could end in "no gearbox" is tried before it is shown.
"use strict";

const CONDITIONS = ["motor", "cutting_power", "poles", "belt", "course", "layout", ...LIMITS];

const limitText = (name, limits) => say(WORDS.limitNames[name], { value: number(limits[name]) });

function notesMarkup(notes) {
  return notes.map(([text, offer]) => html`<p class="note">${text} ${offer && linkTo(...offer)}</p>`);
}

/** Whether a query leads to teeth that meet a grade, or else to a question of its own. A power changes neither. */
async function leadsOn(asked, signal) {
  const query = queryOf(addressOf(asked));
  if (query.teeth || query.row || query.found) return true;
  let request;
  try {
    const own = readAssignment(query).query;
    request = { ...requestOf(readRun(own), own, signal), progress() {} };
    Object.assign(request, { motor: readSpeed(own, "motor"), limits: readLimits(own), belt: readBelt(own) });
    if (query.formula) return (await formulaTable(request)).rows.length > 0;
    return Boolean((await answerOfEither(request)).drive?.grade);
  } catch (notice) {
    if (signal.aborted || !(notice instanceof Notice)) throw notice;
    return !request;
  }
}

/** Show a view's untried offers one by one, as far as they lead on. */
async function tryOffers(section, signal) {
  let shown = 0;
  for (const link of section.querySelectorAll("a.untried")) {
    if (shown < MOST_OFFERS && (await leadsOn(queryOf(link.search), signal))) {
      link.classList.remove("untried");
      shown += 1;
    } else link.remove();
  }
  const [trying, query] = [section.querySelector(".trying"), currentQuery()];
  if (!trying || section.querySelector(".offers a")) return trying?.remove();
  const bare = CONDITIONS.some((name) => query[name]) && linkTo(without(query, CONDITIONS), WORDS.withoutConditions);
  trying.outerHTML = html`<p>${WORDS.nothingNear} ${bare}</p>`;
}

/** Why a request has no drive. Its conditions are eased one at a time, and then together, to find those that bind. */
async function noGearbox({ request, tried }) {
  const { run, query, limits, motor, signal } = request;
  const own = LIMITS.filter((name) => limits[name] !== SETTINGS.limits[name]);
  const layoutBinds = request.wholePowers || request.layout === "textbook";
  const eased = async (ways) => {
    const working = [];
    for (const { names, words, cause } of ways.filter(Boolean)) {
      const easier = without(rangeQuery(run, query), names);
      if (await leadsOn(easier, signal)) working.push({ offer: [easier, words], cause });
    }
    return working;
  };
  const theMotor = motor && say(WORDS.theMotor, { speed: number(motor) });
  const theLayout = request.wholePowers ? WORDS.theCourse : WORDS.theTextbook;
  const ownLimits = own.map((name) => limitText(name, limits));
  const singly = await eased([
    ...own.map((name, at) => {
      const words = say(WORDS.allow, { limit: limitText(name, SETTINGS.limits) });
      return { names: [name], words, cause: ownLimits[at] };
    }),
    layoutBinds && { names: ["course", "layout"], words: WORDS.withoutCourse, cause: theLayout },
    request.belt && { names: ["belt"], words: WORDS.withoutBelt, cause: WORDS.theBelt },
    motor && { names: ["motor", "belt"], words: WORDS.withoutMotor, cause: theMotor },
  ]);
  const every = [...ownLimits, layoutBinds && theLayout, theMotor].filter(Boolean);
  const together = [
    own.length > 1 && { names: LIMITS, words: WORDS.clear, cause: ownLimits.join("; ") },
    every.length > 1 && { names: CONDITIONS, words: WORDS.withoutConditions, cause: every.join("; ") },
  ];
  const working = singly.length ? singly : (await eased(together)).slice(0, 1);
  const causes = working.map(({ cause }) => cause).join("; ");
  const none = tried ? WORDS.noTeeth : say(WORDS.noneFits, { groups: SETTINGS.formulas.max_groups });
  const others = nearestRuns(run).filter((near) => near.steps !== run.steps || near.stride !== run.stride);
  return new Notice(say(WORDS.noGearbox, { range: rangeText(run) }), {
    text: [
      causes ? say(singly.length ? WORDS.binds : WORDS.bindTogether, { causes }) : none,
      limitsText(limitsOf(askedLayout(request), limits)),
      WORDS.nearest,
    ],
    offers: working.map(({ offer }) => offer),
    untried: runOffers(others.slice(0, OFFERS), query),
  });
}

/** Notes on what was typed, and gives way to the course rules or the textbook layout. */
function overruledNotes({ query, limits, layout, wholePowers }) {
  const inForce = limitsOf(layout, limits);
  const taken = LIMITS.filter((name) => query[name] && inForce[name] !== limits[name]).map((name) =>
    say(WORDS.inPlaceOf, { limit: limitText(name, inForce), typed: number(limits[name]) }),
  );
  if (wholePowers && query.layout === "compact") taken.push(WORDS.textbookForCompact);
  const note = say(wholePowers ? WORDS.courseOverrules : WORDS.textbookOverrules, { limits: taken.join("; ") });
  const easier = without(query, [wholePowers ? "course" : "layout"]);
  return taken.length ? [[note, [easier, WORDS.withoutCourse, "untried"]]] : [];
}
