// The choice of modules, inner walls and splines with which a drive fits: drives/sizing/arranging.py.
// With `shelter`, a shaft that does not enter a bay strikes nothing there.
"use strict";

const MOST_TRIALS = 3000; // of layouts, in one choice of modules

/** The first by `compare` is the best. No module cures a spindle that sags, so only walls are spent on it. */
function rankOfArrangement({ obstacles, centreDistances, spindleSags, places, outsides }) {
  return [obstacles.length, centreDistances, spindleSags, places.inner.length, total([...outsides.values()])];
}

/** `raised` says whether a layout has turned down modules that fit by the first estimates. */
class Arranger {
  constructor(box) {
    const row = new Row(box, box.spindle);
    const beams = new Map(row.shafts.map((shaft) => [shaft, new Beam(shaft, box.shafts[shaft], row, box.belts)]));
    Object.assign(this, { box, row, beams, joints: row.free.length, raised: false, trials: 0 });
  }

  /** Those modules that fit with the least sum of centre distances; then the fewest walls; then the thinnest shafts. */
  smallest(modules, mount, mostWalls, shelter, mostSum = Infinity) {
    const mayFit = (stages) => !this.obstacles(stages, firstOutsides(stages), shelter && this.row.free).length;
    const lastTrial = this.trials + MOST_TRIALS;
    let best;
    for (const stages of moduleSets(
      this.box.gearings,
      modules,
      mount,
      mayFit,
      () => best?.centreDistances ?? mostSum,
    )) {
      const found = this.withBestWalls(stages, mostWalls, shelter);
      if (!found.obstacles.length) best = leastBy([best ?? found, found], rankOfArrangement);
      this.raised ||= !best;
      if (this.trials >= lastTrial) break;
    }
    return best;
  }

  /** The fewest with which some modules fit or, where none do, that leave the least in the way. */
  withBestWalls(stages, mostWalls, shelter) {
    const meshes = new Map(stages.flatMap((own) => own.gearing.seats.map((seat, at) => [seat, own.meshes[at]])));
    let best;
    for (const count of upTo(Math.min(mostWalls, this.joints) + 1)) {
      const tried = this.row.choicesOfWalls(count).map((inner) => this.arranged(stages, meshes, inner, shelter));
      best = leastBy([best ?? tried[0], ...tried], rankOfArrangement);
      if (!best.obstacles.length && !best.spindleSags) break;
    }
    return best;
  }

  /** The rims that are too thin, and then the gaps that are too narrow. `sheltering` are inner walls. */
  obstacles(stages, outsides, sheltering) {
    const narrow = clearancesOf(stages, outsides).filter((each) => !holds(each));
    return [
      ...rimsOf(stages, outsides, this.row.spindle).filter((each) => !holds(each)),
      ...narrow.filter((each) => !sheltering || this.row.passes(each, sheltering)),
    ];
  }

  layout(arranged) {
    const inTheWay = (walls) => this.obstacles(arranged.stages, arranged.outsides, walls).length;
    return assembleLayout(this.box, arranged, inTheWay(undefined) > inTheWay(arranged.places.inner));
  }

  /** With the thinnest shafts that are stiff enough, and what is then in the way. */
  arranged(stages, meshes, inner, shelter) {
    this.trials += 1;
    const { max_sag, splines } = SETTINGS.room;
    const [places, outsides, sizes] = [
      placesOf(this.row, meshes, inner, this.box.seat),
      firstOutsides(stages),
      new Map(),
    ];
    let spindleSags = false;
    for (const [shaft, beam] of this.beams) {
      const size = this.box.firstEstimate(shaft, stages);
      sizes.set(shaft, size);
      // A shaft sags in inverse proportion to its I.
      const inertia = size && ((inertiaOf(size) * beam.sag(meshes, places, size)) / max_sag) * (1 - ROUND_OFF);
      if (!size || inertia <= inertiaOf(size)) continue;
      if (shaft === this.row.spindle) spindleSags = true;
      else {
        sizes.set(
          shaft,
          splines.find((each) => inertiaOf(each) >= inertia),
        );
        outsides.set(shaft, sizes.get(shaft)?.[1] ?? Infinity);
      }
    }
    const centreDistances = roundedTo(total(stages.map((stage) => stage.centreDistance)), 9);
    const obstacles = this.obstacles(stages, outsides, shelter && inner);
    return { stages, meshes, places, sizes, outsides, obstacles, spindleSags, shelter, centreDistances };
  }
}
