// The rating of a V-belt: strength/belts.py. A duty is the `power` that enters it and the driving pulley's `speed`.
"use strict";

const beltSpeed = (diameter, speed) => (Math.PI * diameter * speed) / 60000;

/** The first term of a series, given by one decade's terms, that reaches a value. */
function roundedUp(terms, value) {
  const decade = Math.floor(Math.log10(value));
  const near = [decade, decade + 1].flatMap((power) => terms.map((term) => Number(`${term}e${power}`)));
  return near.find((term) => term >= value - ROUND_OFF);
}

/** What one belt carries on two small pulleys. A pulley beyond the section's table gains nothing. */
function basicPower({ c1, c2, c3, c4, max_pulley }, small, speed) {
  const v = beltSpeed(small, speed);
  return v * (c1 - c2 / Math.min(small, max_pulley) - c3 * v ** 2 - c4 * Math.log10(v));
}

/** The large pulley bends the belt less. `ratio` is large over small. */
function addedPower({ bending_factor }, ratio, speed) {
  return bending_factor * speed * (1 - 1 / (ratio * (2 / (1 + ratio ** 5.3)) ** (1 / 5.3)));
}

function beltLength(small, large, distance) {
  return 2 * distance + (Math.PI * (small + large)) / 2 + (large - small) ** 2 / (4 * distance);
}

function pulleyDistance(small, large, length) {
  const straight = length - (Math.PI * (small + large)) / 2;
  return (straight + Math.sqrt(straight ** 2 - 2 * (large - small) ** 2)) / 4;
}

/**
 * Under the hardest of its duties. `needed` is the number of belts before rounding, and is infinite where the section
 * carries nothing. `speed` is the belt's highest.
 */
function rateSection(section, pulleys, duties) {
  const rules = SETTINGS.beltRules;
  const [small, large] = [Math.min(...pulleys), Math.max(...pulleys)];
  const length = roundedUp(rules.lengths.terms, beltLength(small, large, rules.min_distance * (small + large)));
  const centreDistance = pulleyDistance(small, large, length);
  const wrap = 180 - (360 / Math.PI) * Math.asin((large - small) / (2 * centreDistance));
  const [wrapFactor, lengthFactor] = [
    1.25 * (1 - 5 ** (-wrap / 180)),
    1 + Math.log10(length / section.base_length) / 2,
  ];
  const under = (duty) => {
    const turns = (duty.speed * pulleys[0]) / small;
    const rated = Math.max(basicPower(section, small, turns) + addedPower(section, large / small, turns), 0);
    const carried = rated * wrapFactor * lengthFactor;
    return { duty, carried, needed: (rules.service_factor * duty.power) / carried };
  };
  const { duty, carried, needed } = leastBy(duties.map(under), (each) => [-each.needed]);
  const speed = beltSpeed(pulleys[0], largestOf(duties, "speed"));
  const faults = {
    tooMany: needed > rules.max_belts + ROUND_OFF,
    tooSmall: small < section.min_pulley,
    tooSlow: speed < rules.min_speed,
    tooFast: speed > rules.max_speed,
  };
  const [count, fits] = [Math.ceil(needed - ROUND_OFF), !Object.values(faults).includes(true)];
  const [v, share] = [beltSpeed(pulleys[0], duty.speed), (rules.service_factor * duty.power) / count];
  const tension = (500 * (2.5 - wrapFactor) * share) / (wrapFactor * v) + section.mass * v ** 2;
  const pull = Number.isFinite(count) ? 2 * count * tension * Math.sin((wrap * Math.PI) / 360) : undefined;
  return { pulleys, section, length, centreDistance, wrap, speed, carried, needed, count, pull, fits, ...faults };
}

/** Given pulleys, in the lightest section that fits; where none does, in that of the fewest belts. */
function rateBelt(pulleys, ...duties) {
  const [small, { sections }] = [Math.min(...pulleys), SETTINGS.beltRules];
  const bendable = sections.filter(({ min_pulley }) => min_pulley <= small);
  const tabulated = bendable.filter(({ max_pulley }) => small <= max_pulley);
  const tried = tabulated.length ? tabulated : [bendable.at(-1) ?? sections[0]];
  return bestBelt(tried.map((section) => rateSection(section, pulleys, duties)));
}

/** Of those that fit, the lightest section and then the smallest pulley. Where none fits, the fewest belts. */
function bestBelt(belts) {
  const [fitting, { sections }] = [belts.filter(({ fits }) => fits), SETTINGS.beltRules];
  if (fitting.length) return leastBy(fitting, (belt) => [sections.indexOf(belt.section), Math.min(...belt.pulleys)]);
  return leastBy(belts, (belt) => [belt.tooFast, belt.count, Math.min(...belt.pulleys), belt.needed]);
}

/** The small pulleys that some section's table holds or, where the profile allows none of them, all. */
function ratedPulleys() {
  const { smallPulleys, beltRules } = SETTINGS;
  const holds = (small) => beltRules.sections.some((each) => each.min_pulley <= small && small <= each.max_pulley);
  return smallPulleys.some(holds) ? smallPulleys.filter(holds) : smallPulleys;
}

/** Those of some pulleys that are the best belt for their ratio: drives/sizing/belts.py. */
function pulleysTaken(pulleys, duty) {
  const smalls = [...new Set(pulleys.map((pair) => Math.min(...pair)))].sort((a, b) => a - b);
  const [known, belts] = [new Map(pulleys.map((pair) => [pairText(pair), pair])), new Map()];
  function* rivals(own) {
    for (const small of smalls) {
      const large = Math.floor((2 * small * Math.max(...own) + Math.min(...own)) / (2 * Math.min(...own)));
      const alike = known.get(ratioOf(own) <= 1 ? `${small}/${large}` : `${large}/${small}`);
      if (!alike) continue;
      const belt = remembered(belts, alike, () => rateBelt(alike, duty));
      yield belt;
      if (belt.fits && belt.section === SETTINGS.beltRules.sections[0]) return; // no larger pulley can be better
    }
  }
  return [...known.values()].filter((pair) => bestBelt([...rivals(pair)]).pulleys === pair);
}
