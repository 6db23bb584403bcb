// The way that the power takes through a drive: drives/loads.py. Shafts count from 0 at the motor.
// A stage here is one constant pair, one belt, a group of plain pairs, or a back gear.
"use strict";

/**
 * The `gearings`, which are the stages of gears, with their `seats`: each a pair on its two shafts. Every seat and
 * belt has the operating `points` of its driving shaft, {step, path, speed, power, torque}, as has each of the `shafts`,
 * with the `seats` through which the power enters and leaves it.
 */
function flowsOf(drive, fullPower, fullFrom) {
  const { life, mesh_efficiency, belt_efficiency } = SETTINGS.sizing;
  const starts = stageShafts(drive.stages);
  const hopsOf = (choice, at) => {
    const [start, end] = starts.slice(at);
    const isGeared = choice.length > 0 && !isBelt(choice);
    const transmission = (pair, from, to, ratio, efficiency) => {
      return { pair, shafts: [from, to], ratio, efficiency, isGeared, points: [] };
    };
    if (!choice.length) return [transmission(undefined, start, end, 1, 1)];
    if (isBelt(choice)) return [transmission(choice[0], start, end, choiceRatio(choice), belt_efficiency)];
    return choice.map((pair, mesh) =>
      transmission(pair, start + mesh, start + mesh + 1, ratioOf(pair), mesh_efficiency),
    );
  };
  const routes = drive.stages.map((stage, at) => stage.map((choice) => hopsOf(choice, at)));
  const shafts = upTo(starts.at(-1) + 1).map(() => []);
  for (const { step, actual, path } of stepsOfDrive(drive)) {
    let [speed, power] = [drive.motor, powerAt(fullPower, actual, fullFrom)];
    const point = () => ({ step, path, speed, power, torque: torqueOf(power, speed) });
    let before = [];
    for (const transmission of path.flatMap((taken, at) => routes[at][taken])) {
      const own = transmission.isGeared ? [transmission] : [];
      transmission.points.push(point());
      shafts[transmission.shafts[0]].push({ ...point(), seats: [...before, ...own] });
      [speed, power, before] = [speed * transmission.ratio, power * transmission.efficiency, own];
    }
    shafts.at(-1).push({ ...point(), seats: before });
  }
  const stages = routes.map((own, index) => {
    const seats = own.flat().filter(({ pair }) => pair);
    return { index, seats, pairs: seats.map(({ pair }) => pair), hours: life / own.length };
  });
  const belted = ({ index }) => isBelt(drive.stages[index][0]);
  return {
    shafts,
    paths: shafts.at(-1).length,
    gearings: stages.filter((stage) => !belted(stage)),
    belts: stages.filter(belted).map(({ index, seats }) => ({ index, ...seats[0] })),
  };
}

/** Of the pinion of a pair, at one operating point of the shaft that drives it. */
function pinionLoad(pair, { speed, power }, hours) {
  const own = speed * Math.max(ratioOf(pair), 1);
  return { torque: torqueOf(power, own), speed: own, hours };
}

/** Each [place of its pair, load]. The likeliest to fail come first, so a module that is too small is soon found out. */
function loadsOf({ seats, pairs, hours }) {
  const loads = seats.flatMap(({ pair, points }, at) => points.map((each) => [at, pinionLoad(pair, each, hours)]));
  const strain = ([at, { torque }]) => torque / Math.min(...pairs[at]) ** 2;
  return loads.sort((a, b) => strain(b) - strain(a));
}

/** The largest power that enters a belt at each of its speeds. */
function dutiesOf({ points }) {
  const powers = new Map();
  for (const { speed, power } of points) {
    const rounded = Number(speed.toPrecision(10));
    powers.set(rounded, Math.max(powers.get(rounded) ?? 0, power));
  }
  return [...powers].map(([speed, power]) => ({ speed, power }));
}

/** Below the design speed the spindle's torque is the same on every step: the fastest of them is named. */
function heaviest(points) {
  return leastBy(points, ({ torque, power, step }) => [-torque.toPrecision(10), -power, step]);
}

const largestOf = (points, figure) => Math.max(...points.map((point) => point[figure]));

/** The highest speed of a seat's teeth, in m/s. */
const pitchLine = ({ pair, points }, module) => (Math.PI * module * pair[0] * largestOf(points, "speed")) / 60000;

/** On one of a seat's two shafts. The driven one has the torque that the mesh passes on. */
function forceOn(shaft, { pair, shafts, efficiency }, mesh, drivingTorque) {
  const force = toothForce(drivingTorque, mesh.module, pair[0]);
  return shaft === shafts[0] ? force : force * efficiency;
}

/** The driving gear and the driven one. */
const seatGears = ({ pair }, mesh) => (pair[0] <= pair[1] ? mesh.gears : [mesh.wheel, mesh.pinion]);
