// The kinematic scheme. Its parts come ready drawn from typesetting/diagrams/symbols.py; here they are set one after
// another, and given their wheels and numbers.
"use strict";

const [CENTRE_DISTANCE, LARGEST_PULLEY] = [60, 24];

/** From the motor to the spindle, each part's name and its pairs. */
function schemeStages(parts, stages) {
  const partsOf = (stage, at) => {
    if (!isGroup(stage)) return [[`${at ? "" : "first "}${isBelt(stage[0]) ? "belt" : "pair"}`, pairsOf(stage[0])]];
    if (isBackGear(stage)) return [["back gear", stage.flat()], ...(stages[at + 1] ? [["past a back gear", []]] : [])];
    const split = `${stage.length} split`;
    return [
      [split in parts && splitsBlock(stage) ? split : String(stage.length), stage.flat().sort(([a], [b]) => a - b)],
    ];
  };
  const coupling = isGroup(stages[0]) ? [["coupling", []]] : [];
  return [["motor", []], ...coupling, ...stages.flatMap(partsOf), ["spindle", []]];
}

/** A V-belt between two heights, with its section on it. */
function beltMarkup(x, upper, lower) {
  const middle = (upper + lower) / 2;
  const sides = [-1.5, 1.5].map((side) => [upper, lower].map((y) => [x + side, y]));
  return [stroke(sides, "ray"), html`<path d="M${x - 4.5} ${short(middle - 3)}h9l-2 6h-5z" />`];
}

/** Nothing, where a group is of a size that has no part. */
function kinematicScheme(parts, drive) {
  const stages = schemeStages(parts, drive.stages);
  if (!stages.every(([name]) => name in parts)) return false;
  let [x, y, top, bottom, shaft, block] = [0, 0, -16, 36, 0, 0];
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
    const { svg, advance, meshes, shafts, blocks } = parts[name];
    const wheels = meshes.map(([x1, y1, x2, y2], at) => {
      const [[driving, driven], side] = [pairs[at], Math.sign(y2 - y1)];
      if (name.endsWith("belt")) {
        const [upper, lower] = pairs[0].map((size) => Math.max((LARGEST_PULLEY * size) / Math.max(driving, driven), 5));
        return [
          wheel(x + x1, y + y1, upper, `Ø${driving}`, -1),
          wheel(x + x2, y + y2, lower, `Ø${driven}`, 1),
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
      <g font-weight="600">${shafts.map(([dx, dy]) => caption([x + dx, y + dy], roman((shaft += 1))))}</g>
      ${blocks.map(([dx, dy]) => caption([x + dx, y + dy], WORDS.block + (block += 1)))}`;
    [x, y] = [x + advance[0], y + advance[1]];
    return part;
  });
  const motor = [caption([22, 19], roundedSpeed(drive.motor)), caption([22, 28], WORDS.rpm)];
  return drawing(x, bottom - top + 2, WORDS.scheme, html`<g transform="translate(0 ${1 - top})">${motor}${drawn}</g>`);
}
