// What may be mistyped in a visitor's drive, and the constant link that would help it most: drives/checking/advice.py.
"use strict";

const [LEAST_GAIN, WORTH_A_SHAFT] = [0.01, 0.5]; // percentage points

const meetsLoosest = ({ unreached, w_min, w_max }) => !unreached.length && admits(SETTINGS.grades[0], w_min, w_max);

/** Each path's speed and the term that it is meant for, which under a far wrong constant is not the nearest. */
function asMeant(drive, verdict) {
  const { terms } = drive;
  const middle = Math.sqrt(Math.min(...verdict.speeds) * Math.max(...verdict.speeds));
  const factor = Math.sqrt(terms[0].nominal * terms.at(-1).nominal) / middle;
  const centred = driveVerdict({ ...drive, motor: drive.motor * factor });
  if (centred.unreached.length >= verdict.unreached.length) return verdict;
  return { speeds: centred.speeds.map((speed) => speed / factor), steps: centred.steps };
}

/** To stand for a ratio: the best single pair and then, where that does not balance the drive, the best two. */
function pairsFor(ratio, { speeds, steps }) {
  const [direct, pairs] = [speeds.map((speed) => speed / ratio), distinctPairs(SETTINGS.limits)];
  const [single] = bestLinks(direct, steps, [pairs]);
  const [double] = single.balanced ? [] : bestLinks(direct, steps, [pairs, pairs]);
  return [single.links, ...(double && offCentre(double) < offCentre(single) - ROUND_OFF ? [double.links] : [])];
}

/** The small pulley stays, as that is the one of a standard size. */
function newPulley([[driving, driven], ...slip], factor) {
  const whole = (size) => Math.max(Math.round(size), 1);
  return [driving <= driven ? [driving, whole(driven / factor)] : [whole(driving * factor), driven], ...slip];
}

/** New `links` for each constant pair and each belt, `at` its stage; with no such pair, one to add. */
function constantChanges({ stages }, meant) {
  const fixed = stages.flatMap((stage, at) => (isGroup(stage) ? [] : { at, old: stage[0] }));
  const [pairs, belts] = [false, true].map((kind) => fixed.filter(({ old }) => isBelt(old) === kind));
  const factor = balancingFactor(meant.speeds, meant.steps);
  return [
    ...pairs.flatMap((place) => pairsFor(choiceRatio(place.old), meant).map((links) => ({ ...place, links }))),
    ...belts.map((place) => ({ ...place, links: newPulley(place.old, factor) })),
    ...(pairs.length ? [] : pairsFor(1, meant).map((links) => ({ at: 0, links }))),
  ];
}

/** The change of fewest gears that meets the grade or, if none does, that which gains most for its gears. */
function betterConstant(drive) {
  const now = driveVerdict(drive);
  const passes = meetsLoosest(now);
  if (passes && now.balanced) return undefined;
  const changes = constantChanges(drive, asMeant(drive, now)).map((change) => {
    const { at, old, links } = change;
    const stages = [...drive.stages.slice(0, at), ...constantLinks(links), ...drive.stages.slice(at + Boolean(old))];
    const verdict = driveVerdict({ ...drive, stages });
    return { ...change, stages, verdict, meets: meetsLoosest(verdict), shafts: stages.length - drive.stages.length };
  });
  const worthwhile = changes.filter(({ verdict, meets, shafts }) => {
    const won = now.unreached.length - verdict.unreached.length;
    const [gain, winsGrade] = [won ? won * Infinity : offCentre(now) - offCentre(verdict), !passes && meets];
    if (!shafts) return winsGrade || (gain > LEAST_GAIN && !now.balanced && (meets || !passes));
    if (passes || (shafts > 1 && gain < WORTH_A_SHAFT)) return false;
    return winsGrade || gain >= Math.max(WORTH_A_SHAFT, offCentre(now) / 3);
  });
  const cost = ({ verdict, meets, shafts }) =>
    meets ? [0, 0, shafts] : [1, verdict.unreached.length, offCentre(verdict) + WORTH_A_SHAFT * shafts];
  return worthwhile.length ? leastBy(worthwhile, cost) : undefined;
}

const withStages = (query, stages) => ({ ...query, teeth: `${formatTeeth(stages).replaceAll(" ", "; ")};` });

/** What may be mistyped stands above all else, since it changes all else. */
function mistypedNotes(drive, query) {
  const asked = query.phi || query.last ? query : without(query, ["first"]); // a belt may bring another nearest series
  return mistyped(drive.stages).map((caution) => {
    const asBelt = (stage, at) => (at === caution.stage ? [[caution.pair, usualGrip(), ...stage[0].slice(1)]] : stage);
    const offer = caution.kind === "pulleys" && [withStages(asked, drive.stages.map(asBelt)), WORDS.takeAsBelt];
    return [cautionText(caution, drive), offer];
  });
}

/** A pair is often chosen for its size, so another is named only where it brings a stricter grade. */
function helpNotes(drive, query) {
  const change = !mistyped(drive.stages).some(({ kind }) => kind !== "odd_sum") && betterConstant(drive);
  const rank = ({ grade, unreached }) => (unreached.length ? -1 : gradeRank(grade));
  if (!change || rank(change.verdict) <= rank(driveVerdict(drive))) return [];
  const { old, links, stages, verdict } = change;
  const grade = gradeText(verdict.grade);
  const named = { old: old && meshText(old), new: meshText(links), errors: errorsText(verdict), grade };
  return [[say(old ? WORDS.changeLink : WORDS.addLink, named), [withStages(query, stages), WORDS.checkItSo]]];
}
