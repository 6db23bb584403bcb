// Sizing a drive in full, or only as far as it takes to compare it with others: drives/sizing/sizer.py.
// A remark has its `kind`, the index of its `stage` in the drive, and the figures `found` and `allowed`.
"use strict";

/** What the page calls. The answer is plain data, so that it can leave the worker. */
function sizeDrive({ drive, request }) {
  return new Sizer(request).size(drive);
}

/** Sizes drives to one request. Keep one for many drives: it remembers the gears that it has made. */
class Sizer {
  constructor(request) {
    Object.assign(this, { request, maker: new GearMaker(steelNamed(request.steel)) });
  }

  /** All that the order of merit needs. Here `fits` is for the belts too, and `pitchLine` is in m/s. */
  measure(drive, shelter = true) {
    const box = new Box(drive, this.request, this.maker, shelter);
    return measuresOf(box, shelter && box.wallsNeeded());
  }

  size(drive) {
    const box = new Box(drive, this.request, this.maker);
    const [layout, wallsNeeded] = [box.arrangement && box.arranger.layout(box.arrangement), box.wallsNeeded()];
    const stages = box.gearings.map((_, at) => sizedStage(box, at));
    const shafts = box.shafts.map((_, number) => sizedShaft(box, number, layout?.shafts[number]));
    const refusals = box.gearings.flatMap((gearing, at) => (box.modules[at] ? [] : refusalsOf(box, gearing)));
    const remarks = [
      ...refusals,
      ...box.stages.flatMap(weakTeeth),
      ...(wallsNeeded ? [{ kind: "too few walls", found: wallsNeeded, allowed: box.mostWalls }] : []),
      ...(layout ? [...weakShafts(shafts), ...weakKeys(layout.keys)] : []),
      ...box.obstacles.filter(({ shaft }) => shafts[shaft].outside),
    ];
    const belts = box.belts.map((belt) => ({ ...belt, at: box.arrangement?.places.middles.get(belt) }));
    const assumed = { power: this.request.power, steel: this.maker.steel, designSpeed: box.designSpeed };
    return { ...measuresOf(box, wallsNeeded), ...assumed, stages, shafts, belts, layout, remarks };
  }
}

function measuresOf({ modules, stages, belts, outsides, obstacles, arranger: { raised } }, wallsNeeded) {
  if (!modules.every(Boolean) || wallsNeeded || [...outsides.values()].includes(Infinity)) {
    return { passed: false, fits: false, centreDistances: Infinity, pitchLine: 0, raised };
  }
  const hasRoom = !obstacles.length;
  return {
    passed: true,
    hasRoom,
    fits: hasRoom && belts.every(({ fits }) => fits),
    centreDistances: Number(total(stages.map(({ centreDistance }) => centreDistance)).toFixed(9)),
    pitchLine: Math.max(...stages.map(({ velocity }) => velocity)),
    raised,
  };
}

/** `pitting` and `root` are the pair and the step with the least safety against each. With no module it has none. */
function sizedStage(box, at) {
  const [{ index, seats, pairs, hours }, module] = [box.gearings[at], box.modules[at]];
  if (!module) return { index, gears: [] };
  const { meshes, centreDistance, velocity } = box.mount(at, module);
  const cases = seats.flatMap(({ pair, points }, place) =>
    points.map((point) => {
      const rating = box.maker.rater(meshes[place]).rate(pinionLoad(pair, point, hours));
      return { pair, step: point.step, rating };
    }),
  );
  const worst = (safety) => leastBy(cases, ({ rating }) => [Math.round(rating[safety] * 1e9)]);
  const faceWidth = (own) => SETTINGS.sizing.face_width * own;
  const gears = seats.flatMap((seat, place) =>
    seatGears(seat, meshes[place]).map((gear, side) => {
      return {
        ...gear,
        ...spanOfGear(gear),
        pair: seat.pair,
        shaft: seat.shafts[side],
        faceWidth: faceWidth(gear.module),
        at: box.arrangement?.places.middles.get(seat),
      };
    }),
  );
  const stage = { index, module, faceWidth: faceWidth(module), centreDistance, velocity, gears };
  Object.assign(stage, { pitting: worst("safetyPitting"), root: worst("safetyRoot") });
  stage.strengthModule = box.maker.leastModule(pairs, box.loads[at]);
  return { ...stage, governedBy: governorOf(box, at, stage) };
}

/** Why a stage has its module and no smaller one. */
function governorOf(box, at, { module, strengthModule, pitting, root }) {
  const { modules, min_safety_pitting, min_safety_root } = SETTINGS.sizing;
  const smaller = box.choosable.findLast((each) => each < module && box.serves(at, each));
  const obstacle = smaller && box.obstacleWith(at, smaller);
  if (obstacle) return obstacle.kind;
  if (module !== strengthModule || module === modules[0]) return "least module";
  // The contact stress goes with the root of the load, so its safety counts twice.
  const flank = (pitting.rating.safetyPitting / min_safety_pitting) ** 2;
  return flank <= root.rating.safetyRoot / min_safety_root ? "pitting" : "root";
}

/** `diameter` is the spline's core or the spindle's seat; it and `outside` are undefined where no spline serves. */
function sizedShaft(box, number, laid) {
  const { step, speed, power, torque } = heaviest(box.shafts[number]);
  const [diameter, outside] = (laid ? laid.size : box.firstEstimate(number, box.stages)) ?? [];
  const sizes = { leastDiameter: shaftDiameter(torque), diameter, outside, isSeat: number === box.spindle };
  return { number, step, speed, power, torque, ...sizes, supports: laid?.supports ?? [], sag: laid?.sag };
}

/**
 * Why a stage has no module: its tooth sums lie too far apart, its teeth cannot be rated, or what fails at the module
 * that comes nearest to serving. The first cause decides the `remedy`.
 */
function refusalsOf({ maker, choosable }, { index, seats, pairs, hours }) {
  const made = choosable.map((module) => ({ module, meshes: maker.meshes(pairs, module) }));
  if (!made.every(({ meshes }) => meshes)) return [{ kind: "no fit", stage: index }];
  const tried = made
    .filter(({ meshes }) => meshes.every(({ canBeRated }) => canBeRated))
    .map(({ module, meshes }) =>
      seats.flatMap(({ pair, points }, at) =>
        points.map((point) => {
          const rating = maker.rater(meshes[at]).rate(pinionLoad(pair, point, hours));
          return { module, pair, step: point.step, rating };
        }),
      ),
    );
  if (!tried.length) return [{ kind: "not rated", stage: index }];
  const margin = ({ rating }) => Math.min(reserve(rating), rating.resonanceLimit / rating.resonance);
  const nearest = leastBy(tried, (cases) => [-Math.min(...cases.map(margin))]);
  const worst = (kind, cases, figure, sign, limit) => {
    if (!cases.length) return [];
    const { rating, ...place } = leastBy(cases, (each) => [Math.round(sign * each.rating[figure] * 1e9)]);
    return { kind, stage: index, ...place, found: rating[figure], allowed: limit ?? rating.resonanceLimit };
  };
  const weak = (kind, figure, least) =>
    worst(
      kind,
      nearest.filter(({ rating }) => rating[figure] < least),
      figure,
      1,
      least,
    );
  const causes = [
    weak("pitting", "safetyPitting", SETTINGS.sizing.min_safety_pitting),
    weak("breakage", "safetyRoot", SETTINGS.sizing.min_safety_root),
    worst(
      "resonance",
      nearest.filter(({ rating }) => rating.resonates),
      "resonance",
      -1,
    ),
  ].flat();
  return causes.map((cause) => ({ ...cause, remedy: causes[0].kind === "resonance" ? "slower" : "stronger" }));
}

function weakTeeth({ gearing, module, meshes }) {
  const { min_tip, min_contact_ratio } = SETTINGS.sizing;
  return meshes.flatMap((mesh, at) => {
    const remark = (kind, teeth, found, allowed) => ({
      kind,
      stage: gearing.index,
      pair: gearing.pairs[at],
      teeth,
      found,
      allowed,
    });
    const ofGear = (gear) => [
      isUndercut(gear) && remark("undercut", gear.teeth, gear.shift, leastShift(gear.teeth)),
      tipThickness(gear) < min_tip * gear.module &&
        remark("pointed tip", gear.teeth, tipThickness(gear), min_tip * gear.module),
    ];
    return [
      mesh.module !== module && remark("two modules", undefined, mesh.module, module),
      ...(mesh.ratio === 1 ? [mesh.pinion] : mesh.gears).flatMap(ofGear),
      mesh.contactRatio < min_contact_ratio &&
        remark("low contact ratio", undefined, mesh.contactRatio, min_contact_ratio),
    ].filter(Boolean);
  });
}

/** Of the shafts that carry gears. */
function weakShafts(shafts) {
  const { max_sag } = SETTINGS.room;
  return shafts.flatMap(({ number: shaft, diameter, leastDiameter, isSeat, sag, supports }) => {
    const remark = (kind, found, allowed) => ({ kind, shaft, found, allowed });
    const bare = supports.filter(({ ratingNeeded, bearing }) => ratingNeeded !== undefined && !bearing);
    return [
      supports.length && !diameter && remark("no spline"),
      supports.length && isSeat && diameter < leastDiameter && remark("thin seat", diameter, leastDiameter),
      isSeat && sag > max_sag + ROUND_OFF && remark("sag", sag, max_sag),
      ...bare.map(({ ratingNeeded, bore }) => remark("no bearing", ratingNeeded, bore ?? diameter)),
    ].filter(Boolean);
  });
}

/** The worst of each shaft. */
function weakKeys(keys) {
  const failing = keys.filter((key) => !key.holds).sort((a, b) => a.needed - b.needed);
  return [...new Map(failing.map((key) => [key.shaft, key])).values()].map(({ shaft, diameter, needed, length }) =>
    needed
      ? { kind: "short key", shaft, found: needed, allowed: length }
      : { kind: "no key", shaft, found: diameter, allowed: SETTINGS.housing.keys.at(-1).shaft_up_to },
  );
}
