// Power, torque, splined shafts, the spindle's seat, rims and clearances: strength/shafts.py and strength/room.py.
// A spline is [core, outside]. What a stage does to a shaft is its bending, {force, length, module}.
"use strict";

const designSpeed = (first, last) => first * (last / first) ** SETTINGS.sizing.design_speed_exponent;
const powerAt = (power, spindle, fullFrom) => power * Math.min(spindle / fullFrom, 1);
const torqueOf = (power, speed) => (30000 * power) / (Math.PI * speed);
const shaftDiameter = (torque) => Math.cbrt((1000 * torque) / (0.2 * SETTINGS.sizing.shaft_stress));
const toothForce = (torque, module, teeth) => (2000 * torque) / (module * teeth * COS);
const rimOf = (rootDiameter, outside) => (rootDiameter - outside) / 2;
const clearanceOf = (tipDiameter, centreDistance, outside) => centreDistance - (tipDiameter + outside) / 2;
const inertiaOf = ([core, outside]) => (Math.PI * ((core + outside) / 2) ** 4) / 64;
const stiffnessOf = (spline) => SETTINGS.room.elastic_modulus * inertiaOf(spline);

/** The least module that is chosen for a motor. */
function leastModule(power) {
  const { modules, least_module, least_module_power } = SETTINGS.sizing;
  return (power >= least_module_power && modules.find((module) => module >= least_module)) || modules[0];
}

/** For a first estimate: that of its sliding blocks, or one face width for a gear alone. */
function stageLength(pairs, module) {
  const { face_width, block_of_two, block_of_three } = SETTINGS.sizing;
  const widths = pairs % 3 ? Math.floor(pairs / 2) * block_of_two + (pairs % 2) : (pairs / 3) * block_of_three;
  return face_width * module * widths;
}

/** Of a shaft on two bearings `span` apart, `where` along it, under a force `at` another place or the same. */
function deflection(force, at, where, span, spline) {
  const [left, right] = [Math.min(at, where), span - Math.max(at, where)];
  return (force * left * right * (span ** 2 - left ** 2 - right ** 2)) / (6 * stiffnessOf(spline) * span);
}

/** In modules, under a stage that has a bearing just beyond each of its ends. */
function sagAlone({ force, length, module }, spline) {
  const span = length + 2 * SETTINGS.room.bearing_offset;
  return deflection(force, span / 2, span / 2, span, spline) / module;
}

/** Of a shaft on two bearings, `where` from the one beyond which an overhung force has this moment. */
function overhangDeflection(moment, where, span, spline) {
  return (moment * where * (span - where) * (2 * span - where)) / (6 * stiffnessOf(spline) * span);
}

/** The smallest that has this core, for torsion, and is stiff enough under each stage; undefined if none is. */
function leastSpline(core, stages) {
  const { splines, max_sag } = SETTINGS.room;
  return splines.find(
    (spline) => spline[0] >= core - ROUND_OFF && stages.every((stage) => sagAlone(stage, spline) <= max_sag),
  );
}

/** A spindle is sized for stiffness and a bore, as far as its bearings allow, and is no thinner than torsion needs. */
function spindleSeat(power, topSpeed, torsionDiameter) {
  const { seat_factor, seat_speed, seat_step } = SETTINGS.room;
  const least = Math.max(Math.min(seat_factor * Math.cbrt(power), seat_speed / topSpeed), torsionDiameter);
  return seat_step * Math.ceil(least / seat_step - ROUND_OFF);
}
