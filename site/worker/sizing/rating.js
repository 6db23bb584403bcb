// The safeties of a mesh against pitting and against breakage at the root: strength/rating.py, after ISO 6336.
// A load is the pinion's {torque, speed}, and the `hours` for which it carries them.
"use strict";

const TEST_GEAR_CORRECTION = 2;

/** Roughly, by how many times the torque could grow. Both safeties are met exactly when it is 1 or more. */
function reserve({ safetyPitting, safetyRoot }) {
  const { min_safety_pitting, min_safety_root } = SETTINGS.sizing;
  return Math.min((safetyPitting / min_safety_pitting) ** 2, safetyRoot / min_safety_root);
}

/** A mesh in a steel, with all that no load changes worked out once. */
class Rater {
  constructor(mesh, steel) {
    const assumed = SETTINGS.sizing;
    Object.assign(this, { mesh, steel, width: assumed.face_width * mesh.module, diameter: mesh.pinion.pitchDiameter });
    this.spring = springOf(mesh, assumed.accuracy_class, steel);
    this.rootFaceFactor = rootFaceFactor(mesh, this.width, assumed.face_factor);
    this.unitStress = nominalContactStress(mesh, 1, this.width);
    this.film =
      lubricantFactor(steel, assumed.viscosity) * flankRoughnessFactor(steel, assumed.flank_roughness, mesh.radii);
    const ofRoot = rootRoughnessFactor(steel, assumed.root_roughness) * sizeFactor(steel, mesh.module);
    this.gears = mesh.gears.map((gear) => {
      const { form, correction, notch } = singlePairForm(mesh, gear);
      return {
        teeth: gear.teeth,
        single: singlePairFactor(mesh, gear),
        unitRootStress: (form * correction) / (this.width * gear.module),
        rootLimit: TEST_GEAR_CORRECTION * steel.root_limit * notchFactor(steel, notch) * ofRoot,
      };
    });
    // Above this torque the flank fails even with K_v = 1 and at its best life and speed, so it needs no rating.
    const best = steel.flank_limit * Math.max(steel.flank_life.static, this.film * speedFactor(steel, Infinity));
    const factors = assumed.application_factor * assumed.face_factor * assumed.transverse_factor;
    this.hopeless = (((best / (assumed.min_safety_pitting * this.unitStress)) ** 2 / factors) * this.diameter) / 2000;
  }

  /** Whether both safeties are met, clear of resonance. */
  serves(load) {
    if (load.torque > this.hopeless) return false;
    const rating = this.rate(load);
    return reserve(rating) >= 1 && !rating.resonates;
  }

  /** `gears` has the stresses, strengths and safeties of the pinion and of the wheel. */
  rate({ torque, speed, hours }) {
    const { steel, diameter } = this;
    const { application_factor, face_factor, transverse_factor } = SETTINGS.sizing;
    const [force, velocity] = [(2000 * torque) / diameter, (Math.PI * diameter * speed) / 60000];
    const dynamics = running(this.spring, (application_factor * force) / this.width, speed);
    const { dynamicFactor, resonance, resonanceLimit } = dynamics;
    const factors = application_factor * dynamicFactor * transverse_factor;
    const film = this.film * speedFactor(steel, velocity);
    const gears = this.gears.map(({ teeth, single, unitRootStress, rootLimit }) => {
      const cycles = (60 * speed * hours * this.mesh.pinion.teeth) / teeth;
      const contactStress = single * this.unitStress * Math.sqrt(force * factors * face_factor);
      const life = lifeFactor(steel.flank_life, cycles) * film ** fatigue(steel.flank_life, cycles);
      const contactStrength = steel.flank_limit * life;
      const rootStress = unitRootStress * force * factors * this.rootFaceFactor;
      const rootStrength = rootLimit * lifeFactor(steel.root_life, cycles);
      const [safetyPitting, safetyRoot] = [contactStrength / contactStress, rootStrength / rootStress];
      return { teeth, contactStress, contactStrength, safetyPitting, rootStress, rootStrength, safetyRoot };
    });
    const safetyPitting = Math.min(gears[0].safetyPitting, gears[1].safetyPitting);
    const safetyRoot = Math.min(gears[0].safetyRoot, gears[1].safetyRoot);
    const resonates = resonance > resonanceLimit;
    return { force, velocity, dynamicFactor, resonance, resonanceLimit, resonates, gears, safetyPitting, safetyRoot };
  }
}
