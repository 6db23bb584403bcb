// One drive under its loads: its shafts, its belts, and the modules that its stages take. See drives/sizing/box.py.
// A request is {power, steel, design_speed, spindle, walls}; what it leaves out is the profile's.
"use strict";

/** The least core of a spline under this torque. Only a works' own series of diameters rounds it. */
function torsionCore(torque) {
  const { shaft_series } = SETTINGS.sizing;
  return shaft_series ? roundedUp(shaft_series, shaftDiameter(torque)) : shaftDiameter(torque);
}

/** The spindle's seat under this torque; undefined where the last shaft is an ordinary one. */
function seatOf(torque, topSpeed, { power, spindle }) {
  const asked = spindle ?? SETTINGS.room.spindle;
  if (asked === "shaft") return undefined;
  return asked === "seat" ? spindleSeat(power, topSpeed, shaftDiameter(torque)) : asked;
}

/** Without `shelter`, it never counts on a wall to keep a shaft away from a gear. */
class Box {
  constructor(drive, request, maker, shelter = true) {
    const topSpeed = drive.terms.at(-1).nominal;
    this.designSpeed = request.design_speed ?? designSpeed(drive.terms[0].nominal, topSpeed);
    const { shafts, paths, gearings, belts } = flowsOf(drive, request.power, this.designSpeed);
    Object.assign(this, { maker, shelter, shafts, paths, gearings, mostWalls: request.walls ?? Infinity });
    Object.assign(this, { loads: gearings.map(loadsOf), served: new Map(), mounted: new Map() });
    const torques = shafts.map((points) => largestOf(points, "torque"));
    [this.cores, this.seat] = [torques.map(torsionCore), seatOf(torques.at(-1), topSpeed, request)];
    this.spindle = this.seat === undefined ? undefined : shafts.length - 1;
    this.belts = belts.map((belt) => ({
      index: belt.index,
      shafts: belt.shafts,
      ...rateBelt(belt.pair, ...dutiesOf(belt)),
    }));
    this.choosable = SETTINGS.sizing.modules.filter((module) => module >= leastModule(request.power));
    this.arranger = new Arranger(this);
    const fitting = this.smallest(this.mostWalls);
    const leastServing = (at) => this.choosable.find((module) => this.serves(at, module));
    this.modules = gearings.map((_, at) => (fitting ? fitting.stages[at].module : leastServing(at)));
    this.stages = this.modules.flatMap((module, at) => (module ? [this.mount(at, module)] : []));
    this.arrangement = fitting ?? (this.modules.every(Boolean) ? this.arranged(this.stages) : undefined);
    this.outsides = this.arrangement?.outsides ?? firstOutsides(this.stages);
    this.obstacles = this.arrangement?.obstacles ?? this.arranger.obstacles(this.stages, this.outsides);
  }

  /** The arrangement with the least centre distances that serves and gives every part room, if there is one. */
  smallest(mostWalls) {
    const mount = (at, module) => this.serves(at, module) && this.mount(at, module);
    // Other stages only thicken a stage's shafts, so a module that leaves it no rim even alone is of no use.
    const fitsAlone = (stage) => stage && rimsOf([stage], stage.outsides, this.spindle).every(holds);
    const modules = this.gearings.map((_, at) => {
      const first = this.choosable.find((module) => fitsAlone(mount(at, module)));
      return this.choosable.filter((module) => module >= first);
    });
    if (!modules.every((own) => own.length)) return undefined;
    const plain = this.arranger.smallest(modules, mount, mostWalls, false);
    if (!this.shelter) return plain;
    const mostSum = plain ? roundedTo(plain.centreDistances * (1 - SETTINGS.housing.wall_saving), 9) : Infinity;
    return this.arranger.smallest(modules, mount, mostWalls, true, mostSum) ?? plain;
  }

  /** Modules that are settled take the shelter of walls only where they need it. */
  arranged(stages) {
    const plain = this.arranger.withBestWalls(stages, this.mostWalls, false);
    return plain.obstacles.length && this.shelter ? this.arranger.withBestWalls(stages, this.mostWalls, true) : plain;
  }

  /** Where only the limit on the inner walls is in the way, the fewest with which the drive fits. */
  wallsNeeded() {
    const more = upTo(this.arranger.joints + 1).filter((walls) => walls > this.mostWalls);
    if (!this.arrangement?.obstacles.length || !more.length || !this.smallest(more.at(-1))) return undefined;
    return more.find((walls) => this.smallest(walls));
  }

  /** What would be in the way if one stage had another module. */
  obstacleWith(at, module) {
    if (!this.arrangement) return undefined;
    const stages = this.stages.map((stage, place) => (place === at ? this.mount(at, module) : stage));
    return this.arranger.withBestWalls(stages, this.mostWalls, this.arrangement.shelter).obstacles[0];
  }

  serves(at, module) {
    const serves = () => this.maker.serves(this.gearings[at].pairs, module, this.loads[at]);
    return remembered(this.served, `${at} ${module}`, serves);
  }

  /** Infinite where no spline is large enough. */
  outside(shaft, bendings) {
    return shaft === this.spindle ? this.seat : (leastSpline(this.cores[shaft], bendings)?.[1] ?? Infinity);
  }

  /** The spline that is stiff enough under each stage by itself, or the spindle's seat twice. */
  firstEstimate(shaft, stages) {
    if (shaft === this.spindle) return [this.seat, this.seat];
    return leastSpline(
      this.cores[shaft],
      stages.flatMap((stage) => stage.bendings.get(shaft) ?? []),
    );
  }

  mount(at, module) {
    return remembered(this.mounted, `${at} ${module}`, () => this.mountStage(this.gearings[at], module));
  }

  mountStage(gearing, module) {
    const meshes = this.maker.meshes(gearing.pairs, module);
    const [gears, forces, bendings] = [new Map(), new Map(), new Map()];
    gearing.seats.forEach((seat, at) => {
      seatGears(seat, meshes[at]).forEach((gear, side) => {
        const [shaft, span] = [seat.shafts[side], `${seat.shafts}`];
        remembered(gears, shaft, () => []).push(gear);
        // A back gear bends its countershaft twice.
        const { own } = remembered(forces, `${shaft} ${span}`, () => ({ shaft, own: [] }));
        own.push(forceOn(shaft, seat, meshes[at], largestOf(seat.points, "torque")));
      });
    });
    for (const { shaft, own } of forces.values()) {
      const bending = { force: Math.max(...own), length: stageLength(own.length, module), module };
      remembered(bendings, shaft, () => []).push(bending);
    }
    const outsides = new Map([...bendings].map(([shaft, own]) => [shaft, this.outside(shaft, own)]));
    const centreDistance = centreDistanceOf(gearing.pairs, module);
    const velocity = Math.max(...gearing.seats.map((seat, at) => pitchLine(seat, meshes[at].module)));
    return { gearing, module, meshes, centreDistance, velocity, gears, bendings, outsides };
  }
}
