// The finder's drawings, in the units (points), pens and layout of typesetting/diagrams in the Python package.
"use strict";

const PENS = {
  grid: { width: 0.4, opacity: 0.35 },
  thin: { width: 0.6 },
  ray: { width: 0.85 },
  thick: { width: 1.2 },
  dashed: { width: 0.8, dash: "4 2.5" },
  dotted: { width: 1, dash: "1 2" },
};
const PIXELS_A_POINT = 1.6;
const GRID_COLUMN = 42;
const LAYOUT_PENS = { practical: "thick", textbook: "dotted", compact: "dashed" };

const roomFor = (element) => Math.min(Math.max(element.clientWidth / PIXELS_A_POINT, 260), 480);
const short = (length) => Math.round(length * 100) / 100;
const roman = (count) =>
  "X".repeat(count / 10) + ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"][count % 10];

function stroke(lines, pen) {
  const { width, opacity = 1, dash = "none" } = PENS[pen];
  const path = lines.map((points) => `M${points.map((point) => point.map(short).join(" ")).join("L")}`).join("");
  return html`<path
    d="${path}"
    fill="none"
    stroke="currentColor"
    stroke-width="${width}"
    stroke-opacity="${opacity}"
    stroke-dasharray="${dash}"
  />`;
}

function dot([x, y], radius, kind = "") {
  return html`<circle class="${kind}" cx="${short(x)}" cy="${short(y)}" r="${radius}" />`;
}

/** Text whose figures are centred on the point. */
function caption([x, y], text, { anchor = "middle", angle = 0, size = 8 } = {}) {
  return html`<text
    font-size="${size}"
    y="2.6"
    text-anchor="${anchor}"
    transform="translate(${short(x)} ${short(y)}) rotate(${short(angle)})"
    >${text}</text
  >`;
}

function drawing(width, height, title, parts) {
  return html`<svg
    class="drawing"
    role="img"
    aria-label="${title}"
    width="${short(width)}pt"
    style="--points: ${short(width)}"
    viewBox="0 0 ${short(width)} ${short(height)}"
  >
    <g fill="currentColor" stroke-linejoin="round" font-size="8">${parts}</g>
  </svg>`;
}

/** A few round numbers that enclose a range. */
function roundTicks(low, high, least = 0.01) {
  const need = Math.max((high - low) / 6, least);
  const step = [1, 2, 5, 10].map((figure) => figure * 10 ** Math.floor(Math.log10(need))).find((each) => each >= need);
  const start = Math.floor(low / step + ROUND_OFF);
  return upTo(Math.max(Math.ceil(high / step - ROUND_OFF) - start, 1) + 1).map((at) => (start + at) * step);
}

/** A plot's frame. Each axis has a `label`, `ticks`, and `limits` where they are not the outer ticks. */
function frame(width, height, x, y, { margin = 12, top = 6 } = {}) {
  const digits = upTo(4).find((count) => y.ticks.every((tick) => Math.abs(tick - tick.toFixed(count)) < ROUND_OFF));
  const labels = y.ticks.map((tick) => number(tick, digits));
  const [left, right, bottom] = [
    21 + 4.4 * Math.max(...labels.map((text) => text.length)),
    width - margin,
    height - 28,
  ];
  const corners = [left, right, right, left, left].map((x, at) => [x, at === 2 || at === 3 ? bottom : top]);
  const share = ({ ticks, limits = [ticks[0], ticks.at(-1)] }, value) => (value - limits[0]) / (limits[1] - limits[0]);
  const at = (across, up) => [left + (right - left) * share(x, across), bottom - (bottom - top) * share(y, up)];
  const level = (value) => [left, right].map((edge) => [edge, at(0, value)[1]]);
  const parts = [
    stroke(
      [...x.ticks.map((tick) => [top, bottom].map((edge) => [at(tick, 0)[0], edge])), ...y.ticks.map(level)],
      "grid",
    ),
    stroke([corners], "thin"),
    x.ticks.map((tick) => caption([at(tick, 0)[0], bottom + 8], number(tick))),
    y.ticks.map((tick, index) => caption([left - 4, at(0, tick)[1]], labels[index], { anchor: "end" })),
    caption([(left + right) / 2, bottom + 21], x.label),
    caption([6, (top + bottom) / 2], y.label, { angle: -90 }),
  ];
  return { at, level, parts, left, right };
}

/** The rows hidden by a filter stay on the line, without a mark. A mark leads to its row, as the table does. */
function frontPlot(rows, shown, width, label, addressOfRow) {
  const ticks = (key, least) =>
    roundTicks(...[Math.min, Math.max].map((end) => end(...rows.map((row) => row[key]))), least);
  const [x, y] = [
    { label: WORDS.size, ticks: ticks("size", 1) },
    { label: `${label}, %`, ticks: ticks("score") },
  ];
  const { at, parts, left, right } = frame(width, 174, x, y, { top: 20 });
  const fronts = LAYOUTS.filter((layout) => rows.some((row) => row.layout === layout)).map((layout, index) => {
    const own = rows.filter((row) => row.layout === layout);
    const stairs = own.flatMap((row, n) => [at(row.size, own[Math.max(n - 1, 0)].score), at(row.size, row.score)]);
    const marks = own
      .filter((row) => shown.includes(row))
      .map((row) => {
        const place = at(row.size, row.score);
        return html`<g data-go data-href="${addressOfRow(row)}"
          ><title>${row.size}: ${number(row.score, 2)} %</title> ${dot(place, 5, "reach")}${dot(place, 2.1, "mark")}</g
        >`;
      });
    const key = (shift) => [left + index * Math.min((right - left) / 2.8, 90) + shift, 8];
    return html`<g class="${layout}"
      >${stroke([stairs, [key(0), key(18)]], LAYOUT_PENS[layout])}${marks}
      ${dot(key(9), 2.1, "mark")}${caption(key(22), WORDS[layout], { anchor: "start" })}</g
    >`;
  });
  return drawing(width, 174, WORDS.front, [parts, fronts.reverse()]);
}

/** The steps to number on a scale with room for so many labels after the first. */
function labelledSteps(steps, room) {
  const need = Math.max((steps - 1) / room, 1);
  const every = [1, 2, 3, 4, 5, 6, 10].find((each) => each >= need) ?? 10 * Math.ceil(need / 10);
  const clear = (step) => step % every === 0 && Math.min(step - 1, steps - step) >= 0.8 * need;
  return upTo(steps)
    .map((at) => at + 1)
    .filter((step) => step === 1 || step === steps || clear(step));
}

/** Every path has a point. Where two give one step, the line takes the first, and the other hangs from it. */
function errorPlot({ errors, w_max, w_min, steps: paths }, steps, band, width) {
  const [low, high] = [Math.min(w_min, band.low), Math.max(w_max, band.high)];
  const x = { label: WORDS.step, ticks: labelledSteps(steps, width / 24), limits: [0.3, steps + 0.7] };
  const y = { label: `${WORDS.error}, %`, ticks: roundTicks(low - (high - low) / 8, high + (high - low) / 8) };
  const { at, level, parts, right } = frame(width, 190, x, y, { margin: 26 });
  const points = upTo(steps)
    .map((step) => errors.filter((_, path) => paths[path].step === step + 1).map((error) => at(step + 1, error)))
    .filter((same) => same.length);
  const [edges, [, middle]] = [[band.low, band.high].map(level), at(0, (band.low + band.high) / 2)];
  return drawing(width, 190, WORDS.errors, [
    html`<path fill-opacity="0.07" d="M${[...edges[0], ...[...edges[1]].reverse()].join("L")}Z" />`,
    parts,
    stroke(edges, "dashed"),
    caption([right + 4, Math.max(at(0, band.low)[1], middle + 4.5)], signed(band.low), { anchor: "start" }),
    caption([right + 4, Math.min(at(0, band.high)[1], middle - 4.5)], signed(band.high), { anchor: "start" }),
    stroke([level(0), points.map(([first]) => first), ...points.filter((same) => same.length > 1)], "thin"),
    points.flat().map((point) => dot(point, 1.9)),
  ]);
}

/** Each stage's rays, as lists of [shaft, level]. A choice is the shifts of level that its meshes make, in turn. */
function raysFrom(start, stages) {
  let [shaft, levels] = [0, [start]];
  return stages.map((choices) => {
    const [from, across] = [shaft, Math.max(...choices.map((shifts) => shifts.length))];
    const ray = (level, shifts) =>
      shifts.length
        ? [[from, level], ...shifts.map((_, at) => [from + at + 1, level + total(shifts.slice(0, at + 1))])]
        : [from, from + across].map((place) => [place, level]);
    const fans = choices.map((shifts) => levels.map((level) => ray(level, shifts)));
    [shaft, levels] = [from + across, [...new Set(fans.flat().map((points) => points.at(-1)[1]))]];
    return fans;
  });
}

function raysMarkup(rays, at, radius, pen = "ray") {
  const lines = rays.map((points) => points.map(([shaft, level]) => at(shaft, level)));
  return [stroke(lines, pen), [...new Map(lines.flat().map((point) => [`${point}`, dot(point, radius)])).values()]];
}

const gridWidth = (groups) => 40 + GRID_COLUMN * groups.length;

/** A ring marks a speed that two paths reach, and the rays through a back gear are dashed. */
function structuralGrid(drive, groups) {
  const last = drive.terms.length - 1;
  const [width, height] = [gridWidth(groups), 36 + Math.min(Math.max(20 * last, 60), 340)];
  const at = (shaft, level, dx = 0, dy = 0) => [
    8 + GRID_COLUMN * shaft + dx,
    height - 19 - ((height - 36) * level) / last + dy,
  ];
  const shifts = groups.map(({ pairs, characteristic }) =>
    upTo(pairs).map((pair) => [characteristic * (pair - (pairs - 1) / 2)]),
  );
  const fans = raysFrom(last / 2, shifts);
  const folded = groups.flatMap(({ backGear }, group) => (backGear ? fans[group][0] : []));
  const rays = fans.flat(2);
  const twice = rays
    .map(([, end]) => end)
    .filter((end, n, all) => all.findIndex((other) => `${other}` === `${end}`) < n);
  const shafts = upTo(groups.length + 1);
  const starts = stageShafts(drive.stages);
  const numbers = [...groups.map(({ stage }) => starts[stage]), starts[groups.at(-1).stage + 1]];
  const name = (group) =>
    html`<tspan font-size="10">${symbolOf(group)}</tspan><tspan dy="2">${group.characteristic}</tspan>`;
  return drawing(width, height, WORDS.grid, [
    stroke(
      upTo(last + 1).map((level) => [at(0, level), at(groups.length, level)]),
      "grid",
    ),
    stroke(
      shafts.map((shaft) => [at(shaft, 0), at(shaft, last)]),
      "thin",
    ),
    labelledSteps(last + 1, (height - 36) / 9).map((step) => caption(at(groups.length, step - 1, 12), step)),
    shafts.map((shaft) => caption(at(shaft, last, 0, -10), shaftName(drive, numbers[shaft]))),
    groups.map((group, shaft) => caption(at(shaft + 0.5, 0, 0, 10), name(group))),
    raysMarkup(
      rays.filter((ray) => !folded.includes(ray)),
      at,
      1.3,
    ),
    raysMarkup(folded, at, 1.3, "dashed"),
    twice.map((end) => dot(at(...end), 3.2, "ring")),
  ]);
}
