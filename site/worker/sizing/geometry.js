// External spur gears cut by the rack of ISO 53 A: strength/geometry.py in the Python package, which has the formulas.
// Lengths are in millimetres, and angles in radians.
"use strict";

const {
  pressure_angle: PRESSURE_ANGLE,
  addendum: ADDENDUM,
  dedendum: DEDENDUM,
  root_radius: ROOT_RADIUS,
} = SETTINGS.rack;
const [SIN, COS, TAN] = [Math.sin, Math.cos, Math.tan].map((of) => of(PRESSURE_ANGLE));

const involute = (angle) => Math.tan(angle) - angle;
const leastShift = (teeth) => DEDENDUM - ROOT_RADIUS * (1 - SIN) - (teeth * SIN ** 2) / 2;

function gearOf(module, teeth, shift = 0, cutBack = 0) {
  const pitchDiameter = module * teeth;
  const [baseDiameter, tipDiameter] = [pitchDiameter * COS, pitchDiameter + 2 * module * (ADDENDUM + shift + cutBack)];
  const rootDiameter = pitchDiameter - 2 * module * (DEDENDUM - shift);
  const tipReach = Math.sqrt(Math.max(tipDiameter ** 2 - baseDiameter ** 2, 0)) / 2;
  return { module, teeth, shift, cutBack, pitchDiameter, baseDiameter, tipDiameter, rootDiameter, tipReach };
}

/** Half the angle that a tooth fills on a circle. */
function halfAngle({ shift, teeth, baseDiameter }, diameter) {
  const onBase = (Math.PI / 2 + 2 * shift * TAN) / teeth + involute(PRESSURE_ANGLE);
  return onBase - involute(Math.acos(Math.min(baseDiameter / diameter, 1)));
}

const tipThickness = (gear) => gear.tipDiameter * halfAngle(gear, gear.tipDiameter);
const isUndercut = ({ shift, teeth }) => shift < leastShift(teeth) - ROUND_OFF;

/** The `span` over the `spanTeeth` at which the micrometer touches nearest the middle of the flank. */
function spanOfGear({ module, teeth, shift, pitchDiameter, baseDiameter }) {
  const over = (count) =>
    module * (COS * (Math.PI * (count - 0.5) + teeth * involute(PRESSURE_ANGLE)) + 2 * shift * SIN);
  const counts = upTo(Math.floor(teeth / 4) + 2).map((at) => at + 1);
  const middle = pitchDiameter + 2 * shift * module;
  const spanTeeth = leastBy(counts, (count) => [Math.abs(Math.hypot(baseDiameter, over(count)) - middle)]);
  return { spanTeeth, span: over(spanTeeth) };
}

/** The angle of an involute, by Newton's method. It starts above the root, and so falls straight to it. */
function angleOfInvolute(wanted) {
  for (let angle = (3 * wanted) ** (1 / 3); ;) {
    const step = (involute(angle) - wanted) / Math.tan(angle) ** 2;
    if (!(Math.abs(step) > 1e-12)) return angle;
    angle -= step;
  }
}

/** Two gears without backlash. `teeth` and `shifts` have the pinion's first: the smaller gear, whichever drives. */
function meshOf(module, teeth, shifts = [0, 0]) {
  const [sum, shift] = [total(teeth), total(shifts)];
  const workingAngle = shift ? angleOfInvolute(involute(PRESSURE_ANGLE) + (2 * TAN * shift) / sum) : PRESSURE_ANGLE;
  const distance = shift ? (sum / 2) * (COS / Math.cos(workingAngle)) : sum / 2;
  const gears = teeth.map((count, at) => gearOf(module, count, shifts[at], distance - sum / 2 - shift));
  const [[pinion, wheel], centreDistance] = [gears, module * distance];
  const [basePitch, lineOfAction] = [Math.PI * module * COS, centreDistance * Math.sin(workingAngle)];
  const contactRatio = (pinion.tipReach + wheel.tipReach - lineOfAction) / basePitch;
  const onInvolute = ({ tipReach }) => 0 < tipReach - basePitch && tipReach - basePitch < lineOfAction;
  return {
    ...{ module, gears, pinion, wheel, workingAngle, centreDistance, basePitch, lineOfAction, contactRatio },
    ratio: wheel.teeth / pinion.teeth,
    radii: gears.map(({ baseDiameter }) => (baseDiameter * Math.tan(workingAngle)) / 2),
    canBeRated: 1 <= contactRatio && contactRatio < 2 && gears.every(onInvolute),
  };
}

/** The Σx that puts a pair on a centre distance; undefined where its base circles alone need more room. */
function shiftSum(module, toothSum, centreDistance) {
  const stretch = (2 * centreDistance) / (module * toothSum);
  if (Math.abs(stretch - 1) < ROUND_OFF) return 0;
  if (stretch <= COS) return undefined;
  return ((involute(Math.acos(COS / stretch)) - involute(PRESSURE_ANGLE)) * toothSum) / (2 * TAN);
}

/** Equal halves, unless that undercuts the pinion and the wheel can spare what it lacks. */
function splitShift(sum, teeth) {
  const needed = leastShift(teeth[0]);
  return sum && sum / 2 < needed && needed <= sum - leastShift(teeth[1]) ? [needed, sum - needed] : [sum / 2, sum / 2];
}
