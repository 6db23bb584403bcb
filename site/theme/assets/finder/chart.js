// The ray diagram, or speed chart: typesetting/diagrams/chart.py in the Python package.
"use strict";

const TALLEST_CHART = 480;
const [KEY_LINE, NARROWEST_COLUMN, ONE_LINE_KEY] = [11, 34, 64];

/** A choice, shaft by shaft. */
const meshesOf = (choice) => (isBelt(choice) ? [choice] : choice.map((pair) => [pair]));
const powerOf = (choice, stride) => Math.log(choiceRatio(choice)) / Math.log(phiPower(stride, 1));

/** Whether a ratio lies within so many terms of the series of a whole power of φ. */
function nearWholePower(choice, stride, terms) {
  const power = powerOf(choice, stride);
  return Math.abs(power - Math.round(power)) * stride <= terms * (1 + SLACK);
}

const hasWholePowers = (stages, stride) =>
  stages.filter(isGroup).every(([lowest]) => nearWholePower(lowest, stride, 0.5));

/** For each column, its meshes in the order of its fan from the top, each with its `power` of φ. */
function chartKeys(stages, stride, whole) {
  const line = (mesh, within = 0.5) => {
    const digits = whole && nearWholePower(mesh, stride, within) ? 0 : 1;
    return { mesh, power: roundedTo(powerOf(mesh, stride), digits) };
  };
  return stages.flatMap((stage) => {
    if (isBackGear(stage)) {
      const [out, back] = meshesOf(stage.flat());
      return [[{ mesh: [] }, line(out)], [line(back)]];
    }
    // A group's other ratios add their own errors to that of its lowest.
    return [stage.map((mesh) => line(mesh, isGroup(stage) ? 1 : 0.5)).reverse()];
  });
}

/** A mesh, and its ratio as a power of φ: beside it, or under it in a `narrow` column. */
function keyLine([x, y], { mesh, power }, narrow) {
  if (!mesh.length) return caption([x, y], meshText(mesh));
  const sign = `${choiceRatio(mesh) === 1 ? "=" : "≈"} φ`;
  const [end, line] = narrow ? [x + 1, y + KEY_LINE - 1] : [x + (isBelt(mesh) ? 22 : 13), y];
  return [
    narrow && caption([x, y], meshText(mesh)),
    caption([end, line], narrow ? sign : `${meshText(mesh)} ${sign}`, { anchor: "end" }),
    caption([end + 0.5, line - 2], number(power), { anchor: "start", size: 7.5 }),
  ];
}

/** Lines lie at the nominal speeds and points at the actual ones. Links from a motor too far off are left out. */
function speedChart(drive, stride, [width, tallest = TALLEST_CHART], leftOut = 0) {
  const { terms } = drive;
  const stages = drive.stages.slice(leftOut);
  const input = drive.motor * choiceRatio(drive.stages.slice(0, leftOut).flat(2));
  const rowOf = (speed) => Math.log(speed / terms[0].nominal) / Math.log(phiPower(stride, 1));
  const shifts = stages.map((stage) => stage.map((choice) => meshesOf(choice).map((mesh) => powerOf(mesh, stride))));
  const rays = raysFrom(rowOf(input), shifts).flat(2);
  const levels = [0, terms.length - 1, ...rays.flat().map(([, level]) => level)];
  const [low, high] = [Math.floor(Math.min(...levels) + 0.4), Math.ceil(Math.max(...levels) - 0.4)];
  const rows = Math.max(high - low, 1);
  if (!isGroup(stages[0]) && rows * 8.5 > TALLEST_CHART)
    return speedChart(drive, stride, [width, tallest], leftOut + 1);
  const keys = chartKeys(stages, stride, hasWholePowers(stages, stride));
  const [end, shafts] = [keys.length, upTo(keys.length + 1)];
  const pitch = Math.min(Math.max(13, Math.min(300 / rows, 24)), tallest / rows);
  const forPulleys = stages.flat().some(isBelt) ? 8 : 0; // their names are longer
  const column = Math.min(Math.max((width - 60) / end, NARROWEST_COLUMN + forPulleys), 110);
  const narrow = column < ONE_LINE_KEY + 2 * forPulleys;
  const keyPitch = narrow ? 2 * KEY_LINE + 4 : KEY_LINE + 1;
  const at = (shaft, level, dx = 0) => [28 + column * shaft + dx, 28 + (high - level) * pitch];
  const nominals = terms.map(({ nominal }) => rowOf(nominal));
  const beyond = upTo(pitch > 3 ? high - low + 1 : 0)
    .map((n) => low + n)
    .filter((n) => n < 0 || n >= terms.length);
  const numbered = labelledSteps(terms.length, ((terms.length - 1) * pitch) / 8.4);
  const foot = at(0, low)[1] + 10;
  const height = foot + 6 + keyPitch * Math.max(...keys.map((key) => key.length));
  return drawing(at(end, 0)[0] + 32, height, WORDS.chart, [
    stroke(
      [...nominals, ...beyond].map((level) => [at(0, level), at(end, level)]),
      "grid",
    ),
    stroke(
      shafts.map((shaft) => [18, foot].map((y) => [at(shaft, 0)[0], y])),
      "thin",
    ),
    shafts.map((shaft) => caption([at(shaft, 0)[0], 8], shaftName(drive, leftOut + shaft))),
    numbered.map((step) =>
      caption(at(end, nominals[step - 1], 7), number(terms[step - 1].nominal), { anchor: "start" }),
    ),
    caption(at(0, rowOf(input), -5), roundedSpeed(input), { anchor: "end" }),
    raysMarkup(rays, at, 1.7),
    keys.map((key, shaft) =>
      key.map((line, n) => keyLine([at(shaft + 0.5, 0)[0], foot + 9 + keyPitch * n], line, narrow)),
    ),
  ]);
}
