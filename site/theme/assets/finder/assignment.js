// The step before the request, as drives/designing/request/start.py takes it: from the work to the speeds, from a power
// to a standard motor, and from a range to a series. Its working has the lines of drives/assignment.py.
"use strict";

const BETWEEN = /\s*(?:\.{2,3}|[…–—]|\bto\b|до|(?<=.)-(?!\d+\/))\s*/;
const fourFigures = (value) => Number(value.toPrecision(4));

function workingLine(key, figures) {
  const shown = Object.entries(figures).map(([name, figure]) => [name, number(fourFigures(figure))]);
  return say(WORDS.working[key], Object.fromEntries(shown));
}

/** One figure is both ends. A unit at the end holds for both. */
function readRange(query, field, words) {
  const { units, bounds } = SETTINGS.quantities[field];
  const ends = query[field].split(BETWEEN);
  const [unit] = ends.at(-1).match(UNIT);
  const figure = (end) =>
    /^[1-9]\d?,\d{3}(?!\d)/.test(end) ? NaN : typedQuantity(end.match(UNIT)[0] ? end : end + unit, units);
  const [least, most] = [ends[0], ends.at(-1)].map(figure).map((value) => Number(value.toFixed(9)));
  const named = { text: query[field], least: number(bounds[0]), most: number(bounds[1]) };
  if (ends.length > 2 || ![least, most].every((end) => bounds[0] <= end && end <= bounds[1])) {
    throw new Notice(say(words, named), { field });
  }
  if (least <= most) return [least, most];
  const swapped = { ...query, [field]: `${plain(most)}..${plain(least)}` };
  throw new Notice(say(WORDS.wrongWayRound, named), { offers: [[swapped, WORDS.swap]], field });
}

function contradiction(title, query, field, one, other) {
  const offers = [one, other].map(([dropped, words]) => [without(query, dropped), words]);
  return new Notice(title, { offers, field });
}

/** The `speeds` that the cutting data give, and their `cases`, each a cutting speed and a diameter. */
function readWork(query) {
  if (!query.cutting_speed && !query.diameter) return undefined;
  if (!query.cutting_speed || !query.diameter) {
    throw new Notice(WORDS.needBothCutting, { field: query.diameter ? "cutting_speed" : "diameter" });
  }
  const [slowest, fastest] = readRange(query, "cutting_speed", WORDS.notCuttingSpeed);
  const [least, largest] = readRange(query, "diameter", WORDS.notDiameter);
  const cases = [
    [slowest, largest],
    [fastest, least],
  ];
  const [first, last] = cases.map(([cutting, diameter]) => fourFigures((1000 * cutting) / (Math.PI * diameter)));
  if (last > SETTINGS.speedRange[1] || last < 1.1 * first) {
    throw new Notice(say(WORDS.noRangeOfWork, { first: number(first), last: number(last) }), { field: "diameter" });
  }
  // The finder's own links carry the speeds that the work led to.
  const term = (speed) => around(readPlace({ first: `${speed}` }, "first"), -Infinity)[0];
  const isOwn = { first: () => term(query.first) === term(first), last: () => typedSpeed(query.last) === last };
  const field = ["first", "last"].find((name) => query[name] && !isOwn[name]());
  if (!field) return { cases, speeds: [first, last] };
  const ways = [
    [["first", "last"], WORDS.byTheWork],
    [["cutting_speed", "diameter"], WORDS.byTheSpeeds],
  ];
  throw contradiction(WORDS.workAndSpeeds, query, field, ...ways);
}

/** The standard motor's `power` and `speed`, with the `lines` that lead to it. It keeps a speed that was given. */
function readMotor(query) {
  if (!query.cutting_power && !query.poles) return undefined;
  if (!query.cutting_power && !query.power) throw new Notice(WORDS.polesNeedPower, { field: "cutting_power" });
  const { efficiency, motors, poles: usual } = SETTINGS.assignment;
  const readPower = (field) => readWithin(query, field, SETTINGS.kilowatts, WORDS.notPower, SETTINGS.bounds.power);
  const cutting = query.cutting_power && readPower("cutting_power");
  const [needed, given] = [cutting ? cutting / efficiency : readPower("power"), readSpeed(query, "motor")];
  const poles = query.poles ? typedNumber(query.poles) : usual;
  if (!motors.some((motor) => motor[1] === poles))
    throw new Notice(say(WORDS.notPoles, { text: query.poles }), { field: "poles" });
  const enough = (count) => motors.find((motor) => motor[0] >= needed - ROUND_OFF && motor[1] === (count ?? motor[1]));
  const withSpeed = Boolean(query.poles) || !given || given === enough(poles)?.[2];
  const [power, , speed] = enough(withSpeed ? poles : undefined) ?? [];
  if (!power) {
    const most = Math.max(...motors.filter((motor) => !withSpeed || motor[1] === poles).map(([own]) => own));
    const named = { needed: number(fourFigures(needed)), most: number(most) };
    throw new Notice(say(WORDS.beyondTheMotors, named), { field: cutting ? "cutting_power" : "power" });
  }
  const field =
    (cutting && query.power && readPower("power") !== power && "power") ||
    (query.poles && given && given !== speed && "motor");
  if (field) {
    const own = field === "power" ? ["cutting_power"] : ["cutting_power", "poles"];
    throw contradiction(
      WORDS.twoMotors,
      { ...query, power: query.power ?? plain(power) },
      field,
      [[field, cutting && "power"], WORDS.byTheTable],
      [own, WORDS.byYourMotor],
    );
  }
  const lines = [
    cutting && workingLine("motorPower", { cutting, efficiency, needed }),
    workingLine(withSpeed ? "standardMotor" : "standardPower", { needed, power, poles, speed }),
  ];
  return { power, speed: withSpeed ? speed : given, withSpeed, lines: lines.filter(Boolean) };
}

/** φ for a range with no number of speeds, and the `others` among the edition's series that fit it. */
function seriesFor(query) {
  const [first] = around(readPlace(query, "first"), -Infinity);
  const span = readPlace(query, "last") - first;
  const { usual_phi, finer_phi, least_steps } = SETTINGS.assignment;
  const [usual, finer] = [usual_phi, finer_phi].map((phi) => Math.max(Math.round(PER_DECADE * Math.log10(phi)), 1));
  const stride = span / usual + 1 > least_steps - 0.5 ? usual : finer;
  const runs = SETTINGS.strides.flatMap((own) =>
    around(span / own)
      .filter((count) => Math.abs(count - span / own) <= 0.5)
      .map((count) => ({ first, stride: own, steps: count + 1 })),
  );
  const miss = (run) => Math.abs(Math.log(termAt(lastOf(run)).nominal / typedSpeed(query.last)));
  const fits = (run) => run.steps <= SETTINGS.formulas.max_steps && miss(run) <= Math.log(SETTINGS.fitsWithin);
  return { phi: phiName(stride), others: runs.filter((run) => run.stride !== stride && fits(run)) };
}

/** The work never gives round figures, so the steps and φ agree with it where either is next to its own. */
function checkReach(query, steps) {
  const [span, stride] = [
    readPlace(query, "last") - around(readPlace(query, "first"), -Infinity)[0],
    readStride(query),
  ];
  if (Math.abs(span / (steps - 1) - stride) < 1 || Math.abs(span / stride + 1 - steps) < 1) return;
  const untried = [
    [without(query, ["first", "last", "steps", "formula"]), `φ ${number(+phiName(Math.round(stride)))}`],
    [without(query, ["first", "last", "phi"]), speedsText(steps)],
  ];
  throw new Notice(say(WORDS.workMisfits, { needed: Math.round(span / stride) + 1, steps }), {
    untried,
    field: "steps",
  });
}

/** A query with the figures that follow from its assignment, and the `working` for any run that answers it. */
function readAssignment(asked) {
  const [work, motor, query] = [readWork(asked), readMotor(asked), { ...asked }];
  if (motor) Object.assign(query, { power: plain(motor.power), motor: motor.speed.toFixed(motor.speed % 1 ? 4 : 0) });
  if (work) [query.first, query.last] = work.speeds.map((speed) => (speed < 10 ? speed.toFixed(9) : plain(speed)));
  const steps = readSteps(query);
  const series = query.first && query.last && !steps && !query.phi && !query.teeth && seriesFor(query);
  if (series) query.phi = series.phi;
  if (work && steps && asked.phi) {
    checkReach(query, steps);
    delete query.last;
  }
  return { query, work, series, working: (run) => workingFor(run, { work, motor, series }) };
}

/** The fields of a sound query that follow from its assignment. */
function workedOutFields(query) {
  const motor = readMotor(query);
  return [...(query.diameter ? ["first", "last"] : []), query.cutting_power && "power", motor?.withSpeed && "motor"];
}

function workingFor(run, { work, motor, series }) {
  const [first, last] = [run.first, lastOf(run)].map((index) => termAt(index).nominal);
  const { usual_phi, finer_phi, least_steps } = SETTINGS.assignment;
  const ends = (work?.cases ?? []).map(([cutting, diameter], at) => ({ cutting, diameter, speed: work.speeds[at] }));
  const shortfall = ({ diameter, speed }, at) => {
    const own = at ? last : first;
    const miss = Number(fixed(100 * (at ? 1 - own / speed : own / speed - 1), 1));
    const cutting = Number(((Math.PI * diameter * own) / 1000).toPrecision(3));
    return miss > 0 && workingLine(at ? "lastTooSlow" : "firstTooFast", { miss, diameter, cutting });
  };
  return [
    ...(motor?.lines ?? []),
    ...ends.map((end, at) => workingLine(at ? "lastSpeed" : "firstSpeed", end)),
    series && workingLine("chosenPhi", { usual: usual_phi, least: least_steps, finer: finer_phi }),
    (work || series) && workingLine("standardSeries", { steps: run.steps, first, last, phi: +phiName(run.stride) }),
    ...ends.map(shortfall),
  ].filter(Boolean);
}

/** The notes of a run, behind one that has the working and leads to the other series that fit. */
function withWorking({ run, notes }, { query, work, series, working }) {
  const lines = working(run).map((line) => html`<span>${line}</span>`);
  const other = (each) => {
    const figures = { steps: each.steps, last: termAt(lastOf(each)).nominal, phi: +phiName(each.stride) };
    return linkTo(runQuery(each, query), workingLine("otherOne", figures), "untried");
  };
  const others =
    series?.others?.length > 0 &&
    html`<span class="others">${WORDS.working.otherSeries.split("{")[0]}${series.others.map(other)}</span>`;
  // The working has said how the work's first speed became a term.
  const rest = work ? notes.slice(Number.isInteger(readPlace(query, "first")) ? 0 : 1) : notes;
  const note = Object.assign([html`<span class="working">${lines}${others}</span>`], { isWorking: true });
  return lines.length ? [note, ...rest] : notes;
}
