// From the modules and the inner walls to every part's place along the axis: drives/layout/places.py.
"use strict";

/** The gears of each sliding block of a group, in their order along the shaft, by rank from the smallest. */
function slidingBlocks(pairs, split) {
  if (pairs % 3 === 0 && !split) return upTo(pairs / 3).map((at) => [3 * at, 3 * at + 2, 3 * at + 1]);
  return upTo(Math.ceil(pairs / 2)).map((at) => [2 * at, 2 * at + 1].filter((rank) => rank < pairs));
}

/** Of a block of gears with these face widths, which leaves one mate by `gap` before it meets the next. */
function travelOf(widths, groove, gap) {
  let [offset, shift] = [widths[0] / 2, 0];
  const meshes = [offset];
  for (const at of upTo(widths.length - 1)) {
    const both = widths[at] + widths[at + 1];
    [offset, shift] = [offset + (both / 2 + groove), shift + (both + gap)];
    meshes.push(offset + shift);
  }
  const stroke = shift || widths[0] + gap;
  return { meshes, stroke, room: offset + widths.at(-1) / 2 + stroke };
}

/** In a block of three the two outer gears slide past the mate of the middle one. */
function mustSplit(seats, meshes) {
  const [{ block_gap }, teeth] = [SETTINGS.rules, seats.map(({ pair }) => pair[0]).sort((a, b) => a - b)];
  if (teeth.some((own, at) => at > 0 && own - teeth[at - 1] < block_gap)) return true;
  const tips = seats.map((seat, at) => seatGears(seat, meshes[at]).map((gear) => gear.tipDiameter));
  return meshes.some(({ centreDistance, module }, at) => {
    const allowed = centreDistance + (Math.max(4 - block_gap, 0) * module) / 2;
    return at % 3 === 2 && (Math.max(tips[at - 2][0], tips[at - 1][0]) + tips[at][1]) / 2 > allowed + ROUND_OFF;
  });
}

/** A section by itself, with its slowest pair at the start: its `length`, its pairs' `middles` and its `blocks`. */
function shapeOf({ seats, slidingOn, coupled }, meshes) {
  const { neutral_gap, claws, fork } = SETTINGS.housing;
  const widths = meshes.map(({ module }) => SETTINGS.sizing.face_width * module);
  if (slidingOn === undefined) return { length: widths[0], middles: [widths[0] / 2], blocks: [] };
  const [groove, shape] = [grooveFor(largestOf(meshes, "module")), { length: 0, middles: [], blocks: [] }];
  for (const ranks of slidingBlocks(seats.length, mustSplit(seats, meshes))) {
    const own = ranks.map((rank) => widths[rank]);
    const { meshes: middles, stroke, room } = travelOf(own, groove, neutral_gap + claws * coupled);
    ranks.forEach((rank, at) => (shape.middles[rank] = shape.length + middles[at]));
    shape.blocks.push({ gears: ranks.length, stroke, length: room + fork });
    shape.length += room + fork;
  }
  return shape;
}

function pulleyWidth({ count, section }) {
  const grooves = Number.isFinite(count) ? count : SETTINGS.beltRules.max_belts;
  return grooves * section.groove_pitch + SETTINGS.housing.pulley_edges;
}

/**
 * By joint, `walls` has the middles of the wall that ends the bay before and of the one that starts the next.
 * `middles` has the place of each seat and each belt, `rooms` the two ends of each seat's section, and `shapes` those
 * of the sections. `offsets` are those of staggered bearings. `seat` is the spindle's diameter.
 */
function placesOf(row, meshes, inner, seat) {
  const { wall_gap, stage_gap, fork, claws, spindle_span } = SETTINGS.housing;
  const shapeWith = (section) =>
    shapeOf(
      section,
      section.seats.map((each) => meshes.get(each)),
    );
  const shapes = row.sections.map(shapeWith);
  const places = { inner, shapes, walls: new Map([[0, [0, 0]]]), middles: new Map(), rooms: new Map(), offsets: {} };
  const beltsAt = (joint) => row.belts.get(joint) ?? [];
  const widthOfBelts = (joint) => total(beltsAt(joint).map(pulleyWidth));

  function addPulleys(joint, left) {
    for (const belt of beltsAt(joint)) {
      places.middles.set(belt, left + pulleyWidth(belt) / 2);
      left += pulleyWidth(belt);
    }
  }

  function betweenWalls(joint) {
    if (!row.couplings.has(joint))
      return row.outer.slice(1, -1).includes(joint) ? 2 * wall_gap + widthOfBelts(joint) : 0;
    return 2 * wall_gap + fork + claws + largestOf([...shapes[joint - 1].blocks, ...shapes[joint].blocks], "stroke");
  }

  /** The slowest pair, with the largest force, goes towards the nearer wall; in a tie, the spindle's nose. */
  function isTurned(place, offCentre) {
    if (row.sections[place].coupled) return true;
    return Math.abs(offCentre) < ROUND_OFF ? place + 1 === shapes.length : offCentre > 0;
  }

  addPulleys(0, -wall_gap - widthOfBelts(0));
  const joints = rising([...row.outer, ...inner]);
  for (const [first, end] of joints.slice(1).map((joint, at) => [joints[at], joint])) {
    const [start, own] = [places.walls.get(first)[1], shapes.slice(first, end)];
    const least = 2 * wall_gap + total(own.map(({ length }) => length)) + stage_gap * (own.length - 1);
    // A spindle that starts at a back gear's support would be a stub, so its bay is made longer.
    const startsSpindle = seat && row.couplings.get(first)?.[1] === row.spindle;
    const spare = startsSpindle ? Math.max(spindle_span * seat - least, 0) : 0;
    const span = least + spare;
    let left = start + wall_gap + spare;
    own.forEach(({ length, middles }, at) => {
      const turned = isTurned(first + at, left + length / 2 - (start + span / 2));
      row.sections[first + at].seats.forEach((each, rank) => {
        places.middles.set(each, turned ? left + length - middles[rank] : left + middles[rank]);
        places.rooms.set(each, [left, left + length]);
      });
      left += length + stage_gap;
    });
    places.walls.set(end, [start + span, start + span + betweenWalls(end)]);
    addPulleys(end, start + span + wall_gap);
  }
  return places;
}

/** The walls in which a shaft has its bearings. */
const wallsOf = (row, shaft, { walls, inner }) =>
  row.supports(shaft, inner).map((joint, at) => walls.get(joint)[at ? 0 : 1]);

const bearingPlaces = (row, shaft, places) =>
  wallsOf(row, shaft, places).map((wall) => wall + (places.offsets[[shaft, wall]] ?? 0));
