// The kinematic scheme. Its parts come ready drawn from typesetting/diagrams/symbols.py; here they are set one after
// another, and given their wheels and numbers.
"use strict";

const [CENTRE_DISTANCE, LARGEST_PULLEY] = [60, 24];

/** From the motor to the spindle, each part's name and its pairs. */
function schemeStages(parts, stages, walled) {
  const coupled = isGroup(stages[0]) || (walled && !isBelt(stages[0][0]));
  const partsOf = (stage, at) => {
    if (!isGroup(stage)) return [[`${at || coupled ? "" : "first "}${isBelt(stage[0]) ? "belt" : "pair"}`, pairsOf(stage[0])]];
    if (isBackGear(stage)) return [["back gear", stage.flat()], ...(walled || stages[at + 1] ? [["past a back gear", []]] : [])];
    const split = `${stage.length} split`;
    return [
      [split in parts && splitsBlock(stage) ? split : String(stage.length), stage.flat().sort(([a], [b]) => a - b)],
    ];
  };
  return [["motor", []], ...(coupled ? [["coupling", []]] : []), ...stages.flatMap(partsOf), ["spindle", []]];
}

/** A V-belt between two heights, with its section on it. */
function beltMarkup(x, upper, lower) {
  const middle = (upper + lower) / 2;
  const sides = [-1.5, 1.5].map((side) => [upper, lower].map((y) => [x + side, y]));
  return [stroke(sides, "ray"), html`<path d="M${x - 4.5} ${short(middle - 3)}h9l-2 6h-5z" />`];
}

function bearingMarkup([x, y]) {
  const sides = [-3.2, 3.2].map((side) => `M${short(x - 3.5)} ${short(y + side)}h7`).join("");
  return html`<path class="bearing" d="${sides}" stroke="currentColor" stroke-width="1.8" />`;
}

/** With stages beyond a back gear, shafts that ran from wall to wall would overlap. */
function canShowWalls({ stages }, layout) {
  const allLaidOut = upTo(stageShafts(stages).at(-1)).every((shaft) => layout?.shafts[shaft + 1]);
  return allLaidOut && !stages.slice(0, -1).some(isBackGear);
}

/** Each shaft runs from wall to wall, and has its name over its last bearing. `sections` are as they are drawn. */
function wallsMarkup(drive, layout, sections) {
  const levels = new Map(layout.sections.flatMap((own, at) => own.map((shaft, side) => [shaft, sections[at][2 + side]])));
  const openings = new Map();
  const shafts = Object.entries(layout.shafts).map(([shaft, { joints }]) => {
    const [y, places] = [levels.get(Number(shaft)), joints.map((joint, at) => (at ? sections[joint - 1][1] : sections[joint][0]))];
    const [first, last] = [places[0], places.at(-1)];
    for (const x of places) openings.set(x, [...(openings.get(x) ?? []), y - (x === last ? 16 : 4), y + 4]);
    return html`<path d="M${short(first - 3.5)} ${y}H${short(last + 3.5)}" stroke="currentColor" stroke-width="1.5" />
      ${places.map((x) => bearingMarkup([x, y]))}
      <g font-weight="600">${caption([last, y - 10], shaftName(drive, Number(shaft)))}</g>`;
  });
  const walls = [...openings].map(([x, own]) => {
    const edges = [Math.min(...levels.values()) - 26, ...own.sort((a, b) => a - b), Math.max(...levels.values()) + 16];
    const pieces = edges.map((y, at) => (at % 2 ? `V${y}` : `M${short(x)} ${y}`)).join("");
    return html`<path class="wall" d="${pieces}" stroke="currentColor" stroke-width="3" stroke-opacity="0.3" />`;
  });
  return [shafts, walls];
}

/** Nothing, where a group is of a size that has no part. A sized drive's `layout` gives it its walls. */
function kinematicScheme(parts, drive, layout) {
  const [walled, placed] = [canShowWalls(drive, layout), []];
  const stages = schemeStages(parts, drive.stages, walled);
  if (!stages.every(([name]) => name in parts)) return false;
  let [x, y, top, bottom, shaft, block] = [0, 0, walled ? -26 : -16, 36, 0, 0];
  function wheel(across, down, radius, count, side) {
    [top, bottom] = [Math.min(top, down + side * (radius + 11)), Math.max(bottom, down + side * (radius + 11))];
    return html`<rect
        x="${short(across - 3.5)}"
        y="${short(down - radius)}"
        width="7"
        height="${short(2 * radius)}"
        fill-opacity="0.08"
        stroke="currentColor"
        stroke-width="0.8"
      />${caption([across, down + side * (radius + 6)], count)}`;
  }
  const drawn = stages.map(([name, pairs]) => {
    const { svg, advance, meshes, shafts, blocks, bearings, sections } = parts[name];
    placed.push(...sections.map(([start, end, upper, lower]) => [x + start, x + end, y + upper, y + lower]));
    const wheels = meshes.map(([x1, y1, x2, y2], at) => {
      const [[driving, driven], side] = [pairs[at], Math.sign(y2 - y1)];
      if (name.endsWith("belt")) {
        const [upper, lower] = pairs[0].map((size) => Math.max((LARGEST_PULLEY * size) / Math.max(driving, driven), 5));
        return [
          wheel(x + x1, y + y1, upper, `Ø${number(driving)}`, -1),
          wheel(x + x2, y + y2, lower, `Ø${number(driven)}`, 1),
          beltMarkup(x + x1, y + y1 + upper, y + y2 - lower),
        ];
      }
      const radius = Math.min(Math.max((CENTRE_DISTANCE * driving) / (driving + driven), 12), CENTRE_DISTANCE - 12);
      return [
        wheel(x + x1, y + y1, radius, driving, -side),
        wheel(x + x2, y + y2, CENTRE_DISTANCE - radius, driven, side),
      ];
    });
    const part = html`<g text-anchor="middle" transform="translate(${x} ${y})">${new Markup(svg)}</g>${wheels}
      ${!walled && bearings.map(([dx, dy]) => bearingMarkup([x + dx, y + dy]))}
      <g font-weight="600">${!walled && shafts.map(([dx, dy]) => caption([x + dx, y + dy], roman((shaft += 1))))}</g>
      ${blocks.map(([dx, dy]) => caption([x + dx, y + dy], WORDS.block + (block += 1)))}`;
    [x, y] = [x + advance[0], y + advance[1]];
    return part;
  });
  const motor = [caption([22, 19], roundedSpeed(drive.motor)), caption([22, 28], WORDS.rpm)];
  const whole = [motor, drawn, walled && wallsMarkup(drive, layout, placed)];
  return drawing(x, bottom - top + 2, WORDS.scheme, html`<g transform="translate(0 ${1 - top})">${whole}</g>`);
}
