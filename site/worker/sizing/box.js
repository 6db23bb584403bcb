// One drive under its loads: its shafts, its belts, and the modules that its stages take. See drives/sizing/box.py.
// A request is {power, steel, design_speed, spindle}; what it leaves out is the profile's.
"use strict";

/** The least core of a spline under this torque. Only a works' own series of diameters rounds it. */
function torsionCore(torque) {
  const { shaft_series } = SETTINGS.sizing;
  return shaft_series ? roundedUp(shaft_series, shaftDiameter(torque)) : shaftDiameter(torque);
}

/** The spindle's seat under this torque; undefined where the last shaft is an ordinary one. */
function seatOf(torque, { power, spindle }) {
  const asked = spindle ?? SETTINGS.room.spindle;
  if (asked === "shaft") return undefined;
  return asked === "seat" ? spindleSeat(power, shaftDiameter(torque)) : asked;
}

class Box {
  constructor(drive, request, workshop) {
    this.workshop = workshop;
    this.designSpeed = request.design_speed ?? designSpeed(drive.terms[0].nominal, drive.terms.at(-1).nominal);
    const { shafts, gearings, belts } = flowsOf(drive, request.power, this.designSpeed);
    Object.assign(this, { shafts, gearings, loads: gearings.map(loadsOf), served: new Map(), mounted: new Map() });
    const torques = shafts.map((turnings) => largestOf(turnings, "torque"));
    [this.cores, this.seat] = [torques.map(torsionCore), seatOf(torques.at(-1), request)];
    this.belts = belts.map(({ index, pair, turnings }) => ({
      index,
      ...rateBelt(pair, { power: largestOf(turnings, "power"), speed: turnings[0].speed }),
    }));
    this.choosable = SETTINGS.sizing.modules.filter((module) => module >= leastModule(request.power));
    this.modules = this.chooseModules();
    this.stages = this.modules.flatMap((module, at) => (module ? [this.mount(at, module)] : []));
  }

  /** Those that fit; else, of each stage, the least that serves, if there is one. */
  chooseModules() {
    const mount = (at, module) => this.serves(at, module) && this.mount(at, module);
    // Other stages only thicken a stage's shafts, so a module that leaves it no rim even alone is of no use.
    const modules = this.gearings.map((_, at) => {
      const first = this.choosable.find((module) => mount(at, module) && !obstaclesOf([mount(at, module)]).length);
      return this.choosable.filter((module) => module >= first);
    });
    const fitting = modules.every((own) => own.length) && fittingModules(this.gearings, modules, mount);
    return fitting || this.gearings.map((_, at) => this.choosable.find((module) => this.serves(at, module)));
  }

  serves(at, module) {
    const serves = () => this.workshop.serves(this.gearings[at].pairs, module, this.loads[at]);
    return remembered(this.served, `${at} ${module}`, serves);
  }

  hasSeat(shaft) {
    return this.seat !== undefined && shaft === this.cores.length - 1;
  }

  /** Infinite where no spline is large enough. */
  outside(shaft, bendings) {
    return this.hasSeat(shaft) ? this.seat : (leastSpline(this.cores[shaft], bendings)?.[1] ?? Infinity);
  }

  /** Of each stage on a shaft, with its largest force. */
  bendings(shaft) {
    return this.stages.flatMap((stage) => stage.bendings.get(shaft) ?? []);
  }

  /** Of all the stages on a shaft, with the forces that act together on each path. */
  bendingsByPath(shaft) {
    const forces = new Map();
    for (const { gearing, meshes } of this.stages) {
      gearing.seats.forEach((seat, at) => {
        for (const { path, torque } of seat.shafts.includes(shaft) ? seat.turnings : []) {
          remembered(forces, path, () => ({}))[seat.shafts] = forceOn(shaft, seat, meshes[at], torque);
        }
      });
    }
    return [...forces.values()].map((own) =>
      this.bendings(shaft).map((each) => ({ ...each, force: own[each.span] ?? 0 })),
    );
  }

  mount(at, module) {
    return remembered(this.mounted, `${at} ${module}`, () => this.mountStage(this.gearings[at], module));
  }

  mountStage(gearing, module) {
    const meshes = this.workshop.meshes(gearing.pairs, module);
    const [gears, forces, bendings] = [new Map(), new Map(), new Map()];
    gearing.seats.forEach((seat, at) => {
      seatGears(seat, meshes[at]).forEach((gear, side) => {
        const [shaft, span] = [seat.shafts[side], `${seat.shafts}`];
        remembered(gears, shaft, () => []).push(gear);
        // A back gear bends its countershaft twice.
        const { own } = remembered(forces, `${shaft} ${span}`, () => ({ shaft, span, own: [] }));
        own.push(forceOn(shaft, seat, meshes[at], largestOf(seat.turnings, "torque")));
      });
    });
    for (const { shaft, span, own } of forces.values()) {
      const bending = { span, force: Math.max(...own), length: stageLength(own.length, module), module };
      remembered(bendings, shaft, () => []).push(bending);
    }
    const outsides = new Map([...bendings].map(([shaft, own]) => [shaft, this.outside(shaft, own)]));
    const centreDistance = centreDistanceOf(gearing.pairs, module);
    const velocity = Math.max(...gearing.seats.map((seat, at) => pitchLine(seat, meshes[at].module)));
    return { gearing, module, meshes, centreDistance, velocity, gears, bendings, outsides };
  }
}
