// Which gearbox is best: kinematics/merit.py, for the default preference and with no grade asked for.
"use strict";

const roundedTo = (value, digits) => Math.round(value * 10 ** digits) / 10 ** digits;

/** What a formula settles before any teeth are known. Every other fact is at its best. */
function meritOfFormula(formula) {
  const groups = groupsOf(formula);
  const grows = groups.some(({ pairs }, at) => at > 0 && groups[at - 1].pairs < pairs);
  return {
    gears: gearsOf(formula),
    size: 0,
    grade_width: 0,
    error: 0,
    lacks_room: false,
    too_fast: false,
    misses_tolerance: false,
    split_block: false,
    back_gear: groups.at(-1).backGear,
    large_group: groups.some(({ pairs }) => pairs > SETTINGS.merit.handy_pairs),
    departures: overlaps(groups.slice(0, -1)) + grows,
    shortfall: 0,
  };
}

function costOf({ size, grade_width, departures }) {
  const { grade_price, departure_price } = SETTINGS.merit;
  return roundedTo(size * (grade_price ** grade_width * departure_price ** departures), 6);
}

/** Of two drives, the one whose rank comes first by `compare` is the better. */
function rankOf(merit) {
  return [
    merit.lacks_room,
    merit.gears,
    merit.too_fast,
    merit.misses_tolerance,
    merit.split_block,
    merit.back_gear,
    merit.large_group,
    costOf(merit),
    merit.shortfall,
    merit.error,
  ];
}

const widthOf = (grade) => roundedTo(grade.high - grade.low, 9);
