// A whole drive, {motor, stages, terms, formula}, as kinematics/drive.py has it. Each stage lists its choices, slowest
// first, and the `formula`, where it is known, assigns the paths to their steps.
"use strict";

const isGroup = (stage) => stage.length > 1;
const isBackGear = (stage) => isGroup(stage) && stage.some((choice) => !choice.length);
const depthOf = (stage) => Math.max(...stage.map((choice) => pairsOf(choice).length));
const gearsIn = (stages) => 2 * stages.flat().filter((choice) => !isBelt(choice)).flat().length;
/** What the profile's slip leaves of a belt's speed. */
const usualGrip = () => Number((1 - SETTINGS.belt.slip / 100).toFixed(9));

/** A stage for each of a design's constant `links`, of which the first may be a `belt`. */
function constantStages({ links = [], belt }) {
  return links.map((pair, at) => [belt && at === 0 ? [pair, usualGrip()] : [pair]]);
}

/** The shaft, from 0 at the motor, on which each stage starts, and last the spindle. */
function stageShafts(stages) {
  return stages.reduce((shafts, stage) => [...shafts, shafts.at(-1) + depthOf(stage)], [0]);
}

function nearestTerm(terms, speed) {
  const distances = terms.map(({ nominal }) => Math.abs(Math.log(speed / nominal)));
  return distances.indexOf(Math.min(...distances));
}

/**
 * Every path, by step and then by speed: its term, its `step` from 1, its `actual` speed, and its `path`, the choice
 * taken in each stage. With no formula, paths match speeds in order where they are as many, and otherwise by nearness.
 */
function stepsOfDrive({ motor, stages, terms, formula }) {
  const paths = pathsOf(stages.map((stage) => upTo(stage.length)))
    .map((path) => ({ path, ratio: product(path.map((taken, at) => choiceRatio(stages[at][taken]))) }))
    .sort((a, b) => a.ratio - b.ratio || compare(a.path, b.path));
  const groups = formula && groupsOf(formula);
  const placeOf = ({ path, ratio }, at) => {
    if (!groups) return paths.length === terms.length ? at : nearestTerm(terms, motor * ratio);
    const ranks = path.filter((_, stage) => isGroup(stages[stage]));
    return total(ranks.map((rank, group) => rank * groups[group].characteristic));
  };
  return paths
    .map((each, at) => {
      const place = placeOf(each, at);
      return { ...terms[place], step: place + 1, actual: motor * each.ratio, path: each.path };
    })
    .sort((a, b) => a.step - b.step);
}

/** `judge` for a drive, with its `steps` and the nominal speeds that are `unreached`. */
function driveVerdict(drive) {
  const steps = stepsOfDrive(drive);
  const speeds = steps.map(({ actual }) => actual);
  const unreached = drive.terms.filter((_, at) => !steps.some(({ step }) => step === at + 1));
  return { ...judge(speeds, steps), steps, unreached: unreached.map(({ nominal }) => nominal) };
}

/** The groups in their order along the shafts, each with its `stage`; none where the steps follow no formula. */
function structure({ stages }, { steps, unreached }) {
  const groups = stages.flatMap((stage, at) => {
    if (!isGroup(stage)) return [];
    const second = steps.find(({ path }) => path.every((taken, other) => taken === Number(other === at)));
    return { pairs: stage.length, characteristic: second.step - 1, backGear: isBackGear(stage), stage: at };
  });
  const follows = ({ step, path }) => step === 1 + total(groups.map((each) => each.characteristic * path[each.stage]));
  const regular = groups.every(({ characteristic }) => characteristic > 0) && steps.every(follows);
  return regular && !unreached.length ? groups : undefined;
}

/** The fastest `shaft` before the spindle, and its `speed`. The motor's own counts only if it carries a group. */
function fastestShaft({ motor, stages }) {
  const speeds = [motor];
  for (const stage of stages) {
    const before = speeds.at(-1);
    if (isBackGear(stage)) speeds.push(before * ratioOf(stage.flat()[0]));
    speeds.push(before * choiceRatio(stage.at(-1)));
  }
  const first = isGroup(stages[0]) ? 0 : 1;
  const speed = Math.max(...speeds.slice(first, -1));
  return { speed, shaft: speeds.findIndex((each, at) => at >= first && each >= speed * (1 - ROUND_OFF)) };
}
