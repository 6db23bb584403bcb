// The finder's drawings, in the units (points), pens and layout of publish/diagrams in the Python package.
"use strict";

const PENS = {
  grid: { width: 0.4, opacity: 0.35 },
  thin: { width: 0.6 },
  ray: { width: 0.85 },
  thick: { width: 1.2 },
  dashed: { width: 0.8, dash: "4 2.5" },
};
const PIXELS_A_POINT = 1.6;
const TALLEST_CHART = 480;

const roomFor = (element) => Math.min(Math.max(element.clientWidth / PIXELS_A_POINT, 260), 480);
const short = (length) => Math.round(length * 100) / 100;
const roman = (count) =>
  "X".repeat(count / 10) + ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"][count % 10];

function stroke(lines, pen) {
  const { width, opacity = 1, dash = "none" } = PENS[pen];
  const path = lines.map((points) => `M${points.map((point) => point.map(short).join(" ")).join("L")}`).join("");
  return html`<path d="${path}" fill="none" stroke="currentColor" stroke-width="${width}" stroke-opacity="${opacity}"
    stroke-dasharray="${dash}"/>`;
}

function dot([x, y], radius, kind = "") {
  return html`<circle class="${kind}" cx="${short(x)}" cy="${short(y)}" r="${radius}"/>`;
}

/** Text whose figures are centred on the point. The kind "clear" hides the lines behind it. */
function caption([x, y], text, { anchor = "middle", angle = 0, kind = "" } = {}) {
  return html`<text class="${kind}" y="2.6" text-anchor="${anchor}"
    transform="translate(${short(x)} ${short(y)}) rotate(${short(angle)})">${text}</text>`;
}

function drawing(width, height, title, parts) {
  return html`<svg class="drawing" role="img" aria-label="${title}" width="${short(width)}pt"
    viewBox="0 0 ${short(width)} ${short(height)}">
    <g fill="currentColor" stroke-linejoin="round" font-size="8">${parts}</g></svg>`;
}

/** A few round numbers that enclose a range. */
function roundTicks(low, high, least = 0.01) {
  const need = Math.max((high - low) / 6, least);
  const step = [1, 2, 5, 10].map((figure) => figure * 10 ** Math.floor(Math.log10(need))).find((each) => each >= need);
  const start = Math.floor(low / step + ROUND_OFF);
  return upTo(Math.max(Math.ceil(high / step - ROUND_OFF) - start, 1) + 1).map((at) => (start + at) * step);
}

/** A plot's frame. Each axis has a `label`, `ticks`, and `limits` where they are not the outer ticks. */
function frame(width, height, x, y, margin = 12) {
  const digits = upTo(4).find((count) => y.ticks.every((tick) => Math.abs(tick - tick.toFixed(count)) < ROUND_OFF));
  const labels = y.ticks.map((tick) => number(tick, digits));
  const [left, top, right, bottom] = [
    21 + 4.4 * Math.max(...labels.map((text) => text.length)),
    6,
    width - margin,
    height - 28,
  ];
  const share = ({ ticks, limits = [ticks[0], ticks.at(-1)] }, value) => (value - limits[0]) / (limits[1] - limits[0]);
  const at = (across, up) => [left + (right - left) * share(x, across), bottom - (bottom - top) * share(y, up)];
  const level = (value) => [left, right].map((edge) => [edge, at(0, value)[1]]);
  const parts = [
    stroke(
      [...x.ticks.map((tick) => [top, bottom].map((edge) => [at(tick, 0)[0], edge])), ...y.ticks.map(level)],
      "grid",
    ),
    stroke(
      [
        [
          [left, top],
          [right, top],
          [right, bottom],
          [left, bottom],
          [left, top],
        ],
      ],
      "thin",
    ),
    x.ticks.map((tick) => caption([at(tick, 0)[0], bottom + 8], number(tick))),
    y.ticks.map((tick, index) => caption([left - 4, at(0, tick)[1]], labels[index], { anchor: "end" })),
    caption([(left + right) / 2, bottom + 21], x.label),
    caption([6, (top + bottom) / 2], y.label, { angle: -90 }),
  ];
  return { at, level, parts, left, right, top };
}

/** The rows hidden by a filter stay on the line, without a mark. A mark leads to its row, as the table does. */
function frontPlot(rows, shown, width, addressOfRow) {
  const ticks = (key, least) =>
    roundTicks(...[Math.min, Math.max].map((end) => end(...rows.map((row) => row[key]))), least);
  const [x, y] = [
    { label: WORDS.size, ticks: ticks("size", 1) },
    { label: `${WORDS.scatter}, %`, ticks: ticks("scatter") },
  ];
  const { at, parts, right, top } = frame(width, 160, x, y);
  const fronts = LAYOUTS.map((layout, index) => {
    const own = rows.filter((row) => row.layout === layout);
    const pen = index ? "dashed" : "thick";
    const stairs = own.flatMap((row, n) => [at(row.size, own[Math.max(n - 1, 0)].scatter), at(row.size, row.scatter)]);
    const marks = own
      .filter((row) => shown.includes(row))
      .map((row) => {
        const place = at(row.size, row.scatter);
        return html`<g data-go data-href="${addressOfRow(row)}"><title>${row.name}: ${number(row.scatter, 2)} %</title>
        ${dot(place, 5, "reach")}${dot(place, 2.1, "mark")}</g>`;
      });
    const key = top + 10 + 12 * index;
    return (
      own.length > 0 &&
      html`<g class="${layout}">${stroke(
        [
          stairs,
          [
            [right - 28, key],
            [right - 8, key],
          ],
        ],
        pen,
      )}${marks}
      ${dot([right - 18, key], 2.1, "mark")}
      ${caption([right - 32, key], WORDS[layout], { anchor: "end", kind: "clear" })}</g>`
    );
  });
  return drawing(width, 160, WORDS.front, [parts, fronts.reverse()]);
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

function errorPlot({ errors, w_max, w_max_step, w_min, w_min_step }, band, width) {
  const [low, high] = [Math.min(w_min, band.low), Math.max(w_max, band.high)];
  const x = { label: WORDS.step, ticks: labelledSteps(errors.length, width / 24), limits: [0.3, errors.length + 0.7] };
  const y = { label: `${WORDS.error}, %`, ticks: roundTicks(low - (high - low) / 8, high + (high - low) / 8) };
  const { at, level, parts, left, right } = frame(width, 190, x, y, 24);
  const points = errors.map((error, step) => at(step + 1, error));
  const edges = [band.low, band.high].map(level);
  const extreme = (step, error, shift) => {
    const [across, up] = points[step - 1];
    return caption([Math.min(Math.max(across, left + 13), right - 13), up + shift], signed(error, 2), {
      kind: "clear bold",
    });
  };
  return drawing(width, 190, WORDS.errors, [
    html`<path fill-opacity="0.07" d="M${[...edges[0], ...[...edges[1]].reverse()].join("L")}Z"/>`,
    parts,
    stroke(edges, "dashed"),
    [band.low, band.high].map((edge) => caption([right + 4, at(0, edge)[1]], signed(edge), { anchor: "start" })),
    stroke([level(0), points], "thin"),
    points.map((point) => dot(point, 1.9)),
    extreme(w_max_step, w_max, -9),
    extreme(w_min_step, w_min, 9),
  ]);
}

/** Every ray from shaft to shaft. `shifts` has, for each stage, how far each of its pairs moves a level. */
function raysFrom(start, shifts) {
  let levels = [start];
  return shifts.map((stage) => {
    const fans = stage.map((shift) => levels.map((level) => [level, level + shift]));
    levels = fans.flat().map(([, end]) => end);
    return fans;
  });
}

function raysMarkup(stages, at, radius) {
  const lines = stages.flatMap((fans, shaft) => fans.flat().map(([from, to]) => [at(shaft, from), at(shaft + 1, to)]));
  return [stroke(lines, "ray"), dot(lines[0][0], radius), lines.map(([, end]) => dot(end, radius))];
}

function structuralGrid(formula) {
  const [groups, last] = [groupsOf(formula), stepsOf(formula) - 1];
  const [width, height] = [40 + 52 * groups.length, 36 + Math.min(Math.max(20 * last, 60), 340)];
  const at = (shaft, level, dx = 0, dy = 0) => [8 + 52 * shaft + dx, height - 19 - ((height - 36) * level) / last + dy];
  const shifts = groups.map(({ pairs, characteristic }) =>
    upTo(pairs).map((pair) => characteristic * (pair - (pairs - 1) / 2)),
  );
  const shafts = upTo(groups.length + 1);
  const name = ({ pairs, characteristic }) =>
    html`<tspan font-size="10">${pairs}</tspan><tspan dy="2">${characteristic}</tspan>`;
  return drawing(width, height, WORDS.grid, [
    stroke(
      upTo(last + 1).map((level) => [at(0, level), at(groups.length, level)]),
      "grid",
    ),
    stroke(
      shafts.map((shaft) => [at(shaft, 0), at(shaft, last)]),
      "thin",
    ),
    labelledSteps(last + 1, (height - 36) / 9).map((step) => caption(at(groups.length, step - 1, 11), step)),
    shafts.map((shaft) => caption(at(shaft, last, 0, -10), roman(shaft + 1))),
    groups.map((group, shaft) => caption(at(shaft + 0.5, 0, 0, 10), name(group))),
    raysMarkup(raysFrom(last / 2, shifts), at, 1.3),
  ]);
}

/** Lines lie at the nominal speeds and points at the actual ones. A motor too far off to draw is left out. */
function speedChart(input, links, teeth, terms, width) {
  const stages = [...links.map((link) => [link]), ...teeth];
  const row = Math.log(terms.at(-1).nominal / terms[0].nominal) / (terms.length - 1);
  const rowOf = (speed) => Math.log(speed / terms[0].nominal) / row;
  const rays = raysFrom(
    rowOf(input),
    stages.map((pairs) => pairs.map((pair) => Math.log(ratioOf(pair)) / row)),
  );
  const levels = [0, terms.length - 1, ...rays.flat(3)];
  const [low, high] = [Math.floor(Math.min(...levels) + 0.4), Math.ceil(Math.max(...levels) - 0.4)];
  if (links.length && (high - low) * 8.5 > TALLEST_CHART) {
    return speedChart(input * product(links.map(ratioOf)), [], teeth, terms, width);
  }
  const pitch = Math.min(Math.max(13, Math.min(240 / (high - low), 24)), TALLEST_CHART / (high - low));
  const place = (shaft) => Math.min(shaft, links.length) * 0.6 + Math.max(shaft - links.length, 0);
  const column = Math.min((Math.max(width, 80 * stages.length) - 64) / place(stages.length), 130);
  const at = (shaft, level, dx = 0) => [30 + column * place(shaft) + dx, 28 + (high - level) * pitch];
  const [end, shafts] = [stages.length, upTo(stages.length + 1)];
  const nominals = terms.map(({ nominal }) => rowOf(nominal));
  const beyond = upTo(pitch > 3 ? high - low + 1 : 0)
    .map((n) => low + n)
    .filter((n) => n < 0 || n >= terms.length);
  const numbered = labelledSteps(terms.length, ((terms.length - 1) * pitch) / 8.4);

  // A group's lowest pair is named below its rays and its highest above; the others are staggered on their rays.
  const names = rays.map((fans, shaft) =>
    fans.map((fan, pair) => {
      const [from, to] = fan.at(2 * pair < fans.length - 1 ? 0 : -1);
      const [[x1, y1], [x2, y2]] = [at(shaft, from), at(shaft + 1, to)];
      const side = pair === fans.length - 1 ? -5 : pair === 0 ? 5 : 0;
      const share = side ? 0.62 : pair % 2 ? 0.82 : 0.52;
      const turn = Math.atan2(y2 - y1, x2 - x1);
      const point = [x1 + (x2 - x1) * share - side * Math.sin(turn), y1 + (y2 - y1) * share + side * Math.cos(turn)];
      return caption(point, pairText(stages[shaft][pair]), { angle: (turn * 180) / Math.PI, kind: "clear" });
    }),
  );
  const shaftName = (shaft) => (links.length ? roman(shaft) || WORDS.motorShaft : roman(shaft + 1));
  return drawing(at(end, 0)[0] + 36, at(0, low)[1] + 14, WORDS.chart, [
    stroke(
      [...nominals, ...beyond].map((level) => [at(0, level), at(end, level)]),
      "grid",
    ),
    stroke(
      shafts.map((shaft) => [
        [at(shaft, 0)[0], 18],
        [at(shaft, 0)[0], at(0, low)[1] + 10],
      ]),
      "thin",
    ),
    shafts.map((shaft) => caption([at(shaft, 0)[0], 8], shaftName(shaft))),
    numbered.map((step) =>
      caption(at(end, nominals[step - 1], 7), number(terms[step - 1].nominal), { anchor: "start" }),
    ),
    caption(at(0, rowOf(input), -5), number(input, decimalsFor(input, 3)), { anchor: "end" }),
    raysMarkup(rays, at, 1.7),
    names,
  ]);
}
