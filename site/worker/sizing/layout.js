// From a drive's modules, walls and shafts to the figures of its layout: drives/layout/assembling.py.
"use strict";

/** Plain data. `shafts` is by number, and has only those that carry gears. A part's `stage` is its index in the drive. */
function assembleLayout(box, { stages, meshes, places, sizes }, sheltered) {
  const { row, beams } = box.arranger;
  const shafts = {};
  for (const number of row.shafts) shafts[number] = laidShaft(box, number, meshes, places, sizes.get(number));
  for (const { gearing, centreDistance } of stages) {
    for (const seat of gearing.seats) staggerNearSeats(seat.shafts.map((number) => shafts[number]), centreDistance);
  }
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

function laidShaft({ arranger: { row, beams }, shafts, paths }, number, meshes, places, size) {
  const [bearings, joints] = [bearingPlaces(row, number, places), row.supports(number, places.inner)];
  if (!size) return { joints, supports: bearings.map((at) => ({ at })) };
  const beam = beams.get(number);
  const duties = beam.loads(meshes, places).map((loads, at) => dutyOfSeat(bearings[at], loads, paths));
  const torsion = shaftDiameter(heaviest(shafts[number]).torque);
  const supports =
    number === row.spindle
      ? duties.map(({ at, load }) => ({ at, load }))
      : supportsOf(duties, size, torsion, row.torqueEnds(number));
  return { size, joints, supports, sag: beam.sag(meshes, places, size) };
}

function staggerNearSeats([driving, driven], distance) {
  for (const one of driving.supports) {
    const other = driven.supports.find(({ at }) => at === one.at);
    if (!one.bearing || !other?.bearing) continue;
    const gap = distance - (one.bearing.outside + other.bearing.outside) / 2;
    if (gap < SETTINGS.housing.seat_gap) one.staggered = other.staggered = true;
  }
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
