// The nominal stresses of a mesh, and the factors on its load: strength/stresses.py and strength/load_factors.py.
"use strict";

const ELASTICITY = 189.8117; // Z_E, in √MPa
const DENSITY = 7.83e-6; // kg/mm³
const FULL_STIFFNESS = 100; // N/mm of face, below which the teeth touch only in part

/** Z_B of the pinion or Z_D of the wheel. */
function singlePairFactor(mesh, gear) {
  const own = gear.tipReach - mesh.basePitch;
  return Math.max(1, Math.sqrt(product(mesh.radii) / (own * (mesh.lineOfAction - own))));
}

function nominalContactStress(mesh, force, faceWidth) {
  const [zone, contact] = [Math.sqrt(2 / Math.tan(mesh.workingAngle)) / COS, Math.sqrt((4 - mesh.contactRatio) / 3)];
  const load = (force * (1 + 1 / mesh.ratio)) / (mesh.pinion.pitchDiameter * faceWidth);
  return zone * ELASTICITY * contact * Math.sqrt(load);
}

/** The chord, the fillet's radius, and twice the chord's distance from the axis; in modules. */
function rootSection({ teeth, shift }) {
  const e = Math.PI / 4 - DEDENDUM * TAN - (ROOT_RADIUS * (1 - SIN)) / COS;
  const g = ROOT_RADIUS - DEDENDUM + shift;
  const h = (Math.PI - 2 * e) / teeth - Math.PI / 3;
  let [theta, step] = [Math.PI / 6, 1];
  for (let turn = 0; turn < 50 && Math.abs(step) >= 1e-13; turn += 1) {
    step = (theta - ((2 * g) / teeth) * Math.tan(theta) + h) / (1 - (2 * g) / teeth / Math.cos(theta) ** 2);
    theta -= step;
  }
  const cos = Math.cos(theta);
  return {
    chord: teeth * Math.sin(Math.PI / 3 - theta) + Math.sqrt(3) * (g / cos - ROOT_RADIUS),
    fillet: ROOT_RADIUS + (2 * g ** 2) / (cos * (teeth * cos ** 2 - 2 * g)),
    depth: teeth * Math.cos(Math.PI / 3 - theta) + g / cos - ROOT_RADIUS,
  };
}

/** Y_F, Y_S and the notch parameter, for a load on the highest point at which one pair of teeth carries all of it. */
function singlePairForm(mesh, gear) {
  const loaded = Math.hypot(2 * (gear.tipReach - (mesh.contactRatio - 1) * mesh.basePitch), gear.baseDiameter);
  const { chord, fillet, depth } = rootSection(gear);
  const angle = Math.acos(gear.baseDiameter / loaded) - halfAngle(gear, loaded);
  const [arm, notch] = [((gear.teeth * COS) / Math.cos(angle) - depth) / 2, chord / (2 * fillet)];
  const correction = (1.2 + (0.13 * chord) / arm) * notch ** (1 / (1.21 + (2.3 * arm) / chord));
  return { form: (6 * arm * Math.cos(angle)) / (chord ** 2 * COS), correction, notch };
}

/** K_Fβ. */
function rootFaceFactor({ pinion }, faceWidth, flankFaceFactor) {
  const p = Math.max((2 * faceWidth) / (pinion.tipDiameter - pinion.rootDiameter), 3);
  return flankFaceFactor ** (p ** 2 / (1 + p + p ** 2));
}

/** A mesh as a mass on a spring, shaken by the deviations of its accuracy class. */
function springOf({ module, pinion, wheel, ratio, contactRatio }, accuracyClass, steel) {
  const [x1, x2] = [pinion.shift, wheel.shift];
  const ofTeeth = 0.04723 + (0.15551 - 0.11654 * x1) / pinion.teeth + (0.25791 - 0.24188 * x2) / wheel.teeth;
  const stiffness = 0.78 / (ofTeeth - 0.00635 * x1 - 0.00193 * x2 + 0.00529 * x1 ** 2 + 0.00182 * x2 ** 2);
  const coarseness = 2 ** ((accuracyClass - 5) / 2);
  const pitch = afterRunningIn(steel, coarseness * (0.001 * wheel.pitchDiameter + 0.4 * module + 5));
  const profile = afterRunningIn(steel, coarseness * (0.55 * module + 5));
  const mean = (pinion.tipDiameter + pinion.rootDiameter) / 2;
  const mass = ((Math.PI / 8) * DENSITY * mean ** 4) / (pinion.baseDiameter ** 2 * (1 + 1 / ratio ** 2));
  const frequency = Math.sqrt((stiffness * (0.75 * contactRatio + 0.25)) / mass);
  const resonantSpeed = (30000 * frequency) / (Math.PI * pinion.teeth);
  return { stiffness, deviation: 0.32 * pitch + 0.34 * profile, resonantSpeed };
}

/** K_v; the speed as a share of the resonant one; and the share up to which K_v holds. */
function running(spring, lineLoad, speed) {
  const bedded = Math.sqrt(Math.min(lineLoad / FULL_STIFFNESS, 1));
  const softening = Math.sqrt(bedded);
  const resonance = speed / (spring.resonantSpeed * Math.sqrt(softening));
  const factor = 1 + resonance * ((spring.stiffness * softening * spring.deviation) / lineLoad + 0.23);
  return { dynamicFactor: Math.min(factor, 2), resonance, resonanceLimit: 0.5 + 0.35 * bedded };
}
