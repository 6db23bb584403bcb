// Step 3, by teeth: the rows of each formula's front, as drives/designing/candidates.py and request/ have them.
// A request is {run, limits, wholePowers, motor, belt, sizing}, with the limits in force.
// A candidate is {formula, teeth, links, size, score, stepsUp}, where `links` counts its constant links.
"use strict";

const linkCounts = ({ motor }) => (motor ? [1, 2] : [0]);
const beltsByRequest = new WeakMap();

/** What each of so many constant links may be. */
function requestLinks(request, count, distinct = true) {
  const pairs = pairLinks(request.limits, distinct);
  if (request.belt && !beltsByRequest.has(request)) beltsByRequest.set(request, standardBelts(request));
  return [beltsByRequest.get(request) ?? pairs, pairs].slice(0, count);
}

const dutyOf = ({ motor, sizing }) => ({ power: sizing.power, speed: motor });

/**
 * A small pulley of the profile's series with any larger one, either way round, within the ratio limits. With a power,
 * each ratio has only the pulleys that the method takes for it.
 */
function standardBelts(request) {
  const { limits, sizing } = request;
  const pulleys = (sizing ? ratedPulleys() : SETTINGS.smallPulleys).flatMap((small) =>
    upTo(SETTINGS.belt.max_pulley - small + 1).flatMap((more) => [
      [small, small + more],
      [small + more, small],
    ]),
  );
  const within = pulleys.filter((pair) => limits.min_ratio <= ratioOf(pair) && ratioOf(pair) <= limits.max_ratio);
  const taken = sizing ? pulleysTaken(within, dutyOf(request)) : within;
  return linksOf(taken, true, roundedTo(1 - SETTINGS.belt.slip / 100, 9));
}

/**
 * The question for a drive with so many links; undefined where there is no link. One link is searched with the teeth.
 * Two give almost any ratio, so the input is only held to their reach.
 */
function questionOf(request, formula, ruled, links, stepsUp = true) {
  const [{ run, limits, motor }, { rules }] = [request, SETTINGS];
  const terms = pathTerms(run, formula);
  const series = requestLinks(request, links).map(({ ratios }) =>
    stepsUp ? ratios : ratios.slice(0, countBelow(ratios, 1 + Number.EPSILON)),
  );
  if (series.some((ratios) => !ratios.length)) return undefined;
  const slides = ({ pairs, characteristic }) =>
    pairs === rules.block_pairs && Number(phiName(run.stride * characteristic)) >= rules.block_step;
  return {
    shapes: groupsOf(formula).map((group) => ({ ...group, slides: slides(group) })),
    aim: terms.map(({ standard, exact }) => (standard + (exact * SETTINGS.centre) / 100) / (motor ?? 1)),
    width: terms.map(({ exact }) => exact / (motor ?? 1)),
    limits,
    rules: ruled && rules,
    margin: SETTINGS.margin,
    inputs: Boolean(motor) && [0, -1].map((end) => product(series.map((ratios) => ratios.at(end)))),
    constants: Boolean(motor) && links < 2 && (series[0] ?? [1]),
    powers: request.wholePowers && { logPhi: Math.log(phiPower(run.stride, 1)), off: (0.5 + SLACK) / run.stride },
  };
}

/**
 * A formula's candidates. A link that steps up costs more, so the front through the other links is searched too.
 * `toBeat` has points [size, score]: from that size on, only the rows within that score are wanted.
 */
function frontRows(request, formula, ruled, links, toBeat = []) {
  const search = (stepsUp) => {
    const question = questionOf(request, formula, ruled, links, stepsUp);
    return question ? front({ ...question, toBeat }).map((row) => ({ ...row, formula, links, stepsUp })) : [];
  };
  const throughAny = search(true);
  if (links !== 1 || !throughAny.length) return throughAny;
  const known = new Set(throughAny.map(({ teeth }) => teeth));
  return [...throughAny, ...search(false).filter(({ teeth }) => !known.has(teeth))];
}

/** One table, for the page: rows of {size, score, teeth}. */
function tableFront({ request, formula, ruled, links }, report) {
  const question = questionOf(request, formula, ruled, links);
  return question ? front(question, report) : [];
}
