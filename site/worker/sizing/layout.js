// From a drive's modules, walls and shafts to the figures of its layout: drives/layout/assembling.py.
"use strict";

/** Plain data. `shafts` is by number, and has only those that carry gears. A part's `stage` is its index in the drive. */
function assembleLayout(box, { meshes, places, sizes }, sheltered) {
  const { row, beams } = box.arranger;
  const shafts = laidShafts(box, meshes, places, sizes);
  const blocks = row.sections.flatMap(({ stage, coupled }, at) =>
    places.shapes[at].blocks.map((block) => ({ stage, coupled, ...block })),
  );
  return {
    walls: rising([...places.walls.values()].flat()),
    innerWalls: places.inner.length,
    sections: row.sections.map((section) => section.shafts),
    sheltered,
    shafts,
    blocks,
    keys: [...pulleyKeys(box.belts, shafts, beams, places), ...spindleKeys(row, shafts, beams, meshes, places)],
  };
}

/** Bearings that crowd each other in a wall move apart by half their widths, whichever way round still holds. */
function laidShafts(box, meshes, unmoved, sizes) {
  const laidAt = (numbers, places) =>
    numbers.map((each) => [each, laidShaft(box, each, meshes, places, sizes.get(each))]);
  const shafts = Object.fromEntries(laidAt(box.arranger.row.shafts, unmoved));
  const stillHolds = ([number, { supports, sag }]) =>
    sag <= SETTINGS.room.max_sag &&
    supports.every(({ bearing }, at) => bearing === shafts[number].supports[at].bearing);
  const crowded = [...crowdedSeats(shafts, meshes)].sort(([one], [other]) => one - other);
  let places = unmoved;
  for (const [wall, bearings] of crowded) {
    for (const side of [-1, 1]) {
      const tried = { ...places, offsets: { ...places.offsets } };
      for (const [number, { width }] of bearings) tried.offsets[[number, wall]] = (side * (-1) ** number * width) / 2;
      const moved = laidAt([...bearings.keys()], tried);
      if (!moved.every(stillHolds)) continue;
      places = tried;
      Object.assign(shafts, Object.fromEntries(moved));
      break;
    }
  }
  for (const [wall, bearings] of crowded) {
    for (const number of bearings.keys()) shafts[number].supports[shafts[number].walls.indexOf(wall)].staggered = true;
  }
  return shafts;
}

function laidShaft({ arranger: { row, beams }, shafts, paths }, number, meshes, places, size) {
  const [bearings, joints] = [bearingPlaces(row, number, places), row.supports(number, places.inner)];
  const walls = wallsOf(row, number, places);
  if (!size) return { joints, walls, supports: bearings.map((at) => ({ at })) };
  const beam = beams.get(number);
  const duties = beam.loads(meshes, places).map((loads, at) => dutyOfSeat(bearings[at], loads, paths));
  const torsion = shaftDiameter(heaviest(shafts[number]).torque);
  const supports =
    number === row.spindle
      ? duties.map(({ at, load }) => ({ at, load }))
      : supportsOf(duties, size, torsion, row.torqueEnds(number));
  return { size, joints, walls, supports, sag: beam.sag(meshes, places, size) };
}

/** By wall and then by shaft, the bearings that come too near that of a shaft with which theirs is in mesh. */
function crowdedSeats(shafts, meshes) {
  const crowded = new Map();
  for (const [seat, { centreDistance }] of meshes) {
    const [driving, driven] = seat.shafts.map((number) => shafts[number]);
    driving.walls.forEach((wall, at) => {
      const [one, other] = [driving.supports[at].bearing, driven.supports[driven.walls.indexOf(wall)]?.bearing];
      if (!one || !other || centreDistance - (one.outside + other.outside) / 2 >= SETTINGS.housing.seat_gap) return;
      remembered(crowded, wall, () => new Map())
        .set(seat.shafts[0], one)
        .set(seat.shafts[1], other);
    });
  }
  return crowded;
}

/** A pulley's seat is as large as the bearing beside it lets it be, and its hub may grow away from the wall. */
function pulleyKeys(belts, shafts, beams, { middles }) {
  return belts.flatMap((belt) =>
    belt.shafts.flatMap((shaft, side) => {
      if (!shafts[shaft]?.size) return [];
      const [{ size, supports }, part] = [shafts[shaft], { shaft, at: middles.get(belt), width: pulleyWidth(belt) }];
      const { bore, onSleeve } = supports.at(side ? 0 : -1);
      return keyOf(part, (!onSleeve && bore) || size[0], beams.get(shaft).torqueThrough(belt), Infinity);
    }),
  );
}

function spindleKeys({ sections, spindle: shaft }, shafts, beams, meshes, { middles, rooms }) {
  if (!shafts[shaft]?.size) return [];
  const seats = sections.filter((section) => section.shafts[1] === shaft).flatMap((section) => section.seats);
  const gears = seats.map((seat) => {
    const width = SETTINGS.sizing.face_width * meshes.get(seat).module;
    return { shaft, teeth: seat.pair[1], at: middles.get(seat), width };
  });
  return gears.map((gear, at) => {
    const torque = beams.get(shaft).torqueThrough(seats[at]);
    return keyOf(gear, shafts[shaft].size[1], torque, roomForHub(gear, gears, rooms.get(seats[at])));
  });
}
