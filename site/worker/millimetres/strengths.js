// The strength of unshifted pairs, in a form that can be asked a million times: strengths.py.
// A load is a driving gear's least torque, and its least and greatest speeds.
"use strict";

const ANY_LOAD = { torque: 1, speed: 1000, hours: 1000 };

const logCurve = (curve) => ({
  static: Math.log(curve.static),
  staticUntil: Math.log(curve.static_until),
  knee: Math.log(curve.knee),
  longest: Math.log(LONGEST_LIFE),
  lost: Math.log(AT_LONGEST_LIFE),
});

/** A life factor with the share of the oil film that acts at these cycles; all three as logarithms. */
function logLife(curve, cycles, film) {
  const { knee, staticUntil } = curve;
  if (cycles >= knee) return film + curve.lost * Math.min((cycles - knee) / (curve.longest - knee), 1);
  return curve.static + Math.max((cycles - staticUntil) / (knee - staticUntil), 0) * (film - curve.static);
}

/** Each pair is rated once, at a module of 1. A module is known by its place in `modules`. */
class Strengths {
  constructor(steel, limits, modules) {
    const assumed = SETTINGS.sizing;
    const roughness = (module) => flankRoughnessFactor(steel, assumed.flank_roughness, [module, module]);
    const deviation = (module, wheel) =>
      wheel < limits.min_teeth ? 0 : springOf(meshOf(module, [wheel, wheel]), assumed.accuracy_class, steel).deviation;
    this.steel = steel;
    this.flankLife = logCurve(steel.flank_life);
    this.rootLife = logCurve(steel.root_life);
    this.lineLoad = (2000 * assumed.application_factor) / assumed.face_width;
    this.modules = modules.map((size) => ({
      size,
      film: roughness(size) / roughness(1),
      logSizeFactor: Math.log(sizeFactor(steel, size)),
      deviations: upTo(limits.max_sum + 1).map((wheel) => deviation(size, wheel)),
    }));
    this.pairs = upTo(limits.max_sum + 1).map(() => Array(limits.max_sum + 1).fill(null));
    for (const pair of pairLinks(limits, false).pairs) {
      const [pinion, wheel] = [Math.min(...pair), Math.max(...pair)];
      this.pairs[pinion][wheel] ??= this.ratedPair(meshOf(1, [pinion, wheel]));
    }
    this.spring = { stiffness: 0.5, deviation: 0.5, resonantSpeed: 0.5 };
  }

  /** A strength is the logarithm of the force K_v F_t that a gear bears where its life factors are 1. */
  ratedPair(mesh) {
    const none = [-Infinity, -Infinity];
    if (!mesh.canBeRated) return { flanks: none, roots: none, logRatio: 0, film: 1, stiffness: 1, resonantSpeed: 1 };
    const [{ steel }, { min_safety_pitting, min_safety_root }] = [this, SETTINGS.sizing];
    const rater = new Rater(mesh, steel);
    const rating = rater.rate(ANY_LOAD);
    const force = rating.force * rating.dynamicFactor;
    const flank = ({ contactStress }) => force * (steel.flank_limit / contactStress / min_safety_pitting) ** 2;
    const root = ({ rootStress }, at) =>
      (force * rater.gears[at].rootLimit) / (rootStress * sizeFactor(steel, 1) * min_safety_root);
    return {
      flanks: rating.gears.map(flank).map(Math.log),
      roots: rating.gears.map(root).map(Math.log),
      logRatio: Math.log(mesh.ratio),
      film: rater.film,
      stiffness: rater.spring.stiffness,
      resonantSpeed: rater.spring.resonantSpeed,
    };
  }

  /** K_v and the nearness to resonance, under the driving gear's torque and speed. */
  running(module, driving, driven, torque, speed) {
    const pinion = Math.min(driving, driven);
    const wheel = Math.max(driving, driven);
    const { size, deviations } = this.modules[module];
    this.spring.stiffness = this.pairs[pinion][wheel].stiffness;
    this.spring.resonantSpeed = this.pairs[pinion][wheel].resonantSpeed / size;
    this.spring.deviation = deviations[wheel];
    return running(this.spring, (this.lineLoad * torque) / (size * size * driving), (speed * driving) / pinion);
  }

  /** The logarithm of the rating's reserve, or more: where it is below 0 the pair does not serve. */
  logReserve(module, driving, driven, torque, slowest, fastest, hours) {
    const pinion = Math.min(driving, driven);
    const pair = this.pairs[pinion][Math.max(driving, driven)];
    const sized = this.modules[module];
    const force = (2000 * torque) / (sized.size * driving);
    const { dynamicFactor } = this.running(module, driving, driven, torque, slowest);
    const velocity = (Math.PI * sized.size * driving * fastest) / 60000;
    const film = Math.log(pair.film * sized.film * speedFactor(this.steel, velocity));
    const cycles = Math.log(60 * ((slowest * driving) / pinion) * hours);
    const wheelCycles = cycles - pair.logRatio;
    const flank = Math.min(
      pair.flanks[0] + 2 * logLife(this.flankLife, cycles, film),
      pair.flanks[1] + 2 * logLife(this.flankLife, wheelCycles, film),
    );
    const root = Math.min(
      pair.roots[0] + logLife(this.rootLife, cycles, 0),
      pair.roots[1] + logLife(this.rootLife, wheelCycles, 0),
    );
    return Math.min(flank, root + sized.logSizeFactor) - Math.log((dynamicFactor * force) / (sized.size * sized.size));
  }
}
