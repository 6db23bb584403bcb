// Bearings and keys: strength/housing.py, and bearings.py and keys.py in drives/layout/.
"use strict";

const TWO_KEYS = 1.5; // they never share a load equally

const grooveFor = (module) =>
  (SETTINGS.housing.grooves.find(([most]) => module <= most) ?? SETTINGS.housing.grooves.at(-1))[1];
const keyFor = (diameter) => SETTINGS.housing.keys.find(({ shaft_up_to }) => diameter <= shaft_up_to);

/** The circle round a hub's keyway, from which its rim counts. Beyond the table the last depth holds. */
const overKeyway = (diameter) => diameter + 2 * (keyFor(diameter) ?? SETTINGS.housing.keys.at(-1)).depth_in_hub;

/** What a seat asks of its bearing. Its `wear` is the mean of P³ n over all of the drive's paths. */
function dutyOfSeat(at, loads, paths) {
  const wear = total(loads.map(({ force, speed }) => force ** 3 * speed)) / paths;
  return { at, load: largestOf(loads, "force"), speed: largestOf(loads, "speed"), wear };
}

/** With the first bearing of the table that lasts, and that may run so fast. */
function supportOf({ at, load, speed, wear }, bore) {
  const { bearings, bearing_life } = SETTINGS.housing;
  const ratingNeeded = Math.cbrt((60 * bearing_life * wear) / 1e6) / 1000;
  const bearing = bearings.find((each) => each.bore === bore && each.rating >= ratingNeeded && each.top_speed >= speed);
  const life = bearing && (1e6 * (1000 * bearing.rating) ** 3) / (60 * wear);
  return { at, load, ratingNeeded, bore, bearing, life };
}

/** The ends are turned down below the core, and a bearing between them sits on a sleeve. One end may be as large. */
function supportsOf(duties, [core, outside], torsionDiameter, torqueEnds) {
  const bores = rising(SETTINGS.housing.bearings.map(({ bore }) => bore));
  const [small, large] = [bores.findLast((bore) => bore <= core), bores.find((bore) => bore >= outside)];
  const ends = [0, duties.length - 1];
  const supports = duties.map((duty, at) => supportOf(duty, ends.includes(at) ? small : large));
  const driven = ends.filter((_, side) => torqueEnds[side] && !(small >= torsionDiameter - ROUND_OFF));
  for (const end of driven) supports[end] = { ...supportOf(duties[end], large), onSleeve: end !== driven[0] };
  if (driven.length) return supports;
  const end = ends[Number(duties.at(-1).wear > duties[0].wear)];
  const larger = supportOf(duties[end], large);
  if (larger.bearing && larger.bearing.outside < (supports[end].bearing?.outside ?? Infinity)) supports[end] = larger;
  return supports;
}

/** Where the key is longer than its part, that has a hub within `room`; and where that is too short, two keys. */
function keyOf(part, diameter, torque, room) {
  const size = keyFor(diameter);
  if (!size) return { ...part, diameter, count: 0, length: part.width, holds: false };
  const needed = (4000 * torque) / (diameter * size.height * SETTINGS.housing.key_stress);
  const count = needed <= room + ROUND_OFF ? 1 : 2;
  const working = needed / (count === 1 ? 1 : TWO_KEYS);
  const length = working <= part.width ? part.width : Math.min(Math.ceil(working), room);
  return { ...part, diameter, size, needed, count, length, holds: working <= room + ROUND_OFF };
}

/** The length that a gear's hub may have: within its section, and halfway to the next gear on each side. */
function roomForHub(gear, others, [left, right]) {
  for (const other of others) {
    const reach = gear.width / 2 + (Math.abs(other.at - gear.at) - (other.width + gear.width) / 2) / 2;
    if (other.at < gear.at) left = Math.max(left, gear.at - reach);
    if (other.at > gear.at) right = Math.min(right, gear.at + reach);
  }
  return right - left;
}
