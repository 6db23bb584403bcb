// The way that the power takes through a drive: drives/sizing/loads.py. Shafts count from 0 at the motor.
// A stage here is one constant pair, one belt, a group of plain pairs, or a back gear.
"use strict";

/**
 * The `gearings`, which are the stages of gears, with their `seats`: each a pair on its two shafts. Every seat and
 * belt has the `turnings` of the shaft that drives it, {step, path, speed, power, torque}, and so has each of the `shafts`.
 */
function flowsOf(drive, fullPower, fullFrom) {
  const { life, mesh_efficiency, belt_efficiency } = SETTINGS.sizing;
  const starts = stageShafts(drive.stages);
  const hopsOf = (choice, at) => {
    const [start, end] = starts.slice(at);
    const hop = (pair, from, to, ratio, efficiency) => ({ pair, shafts: [from, to], ratio, efficiency, turnings: [] });
    if (!choice.length) return [hop(undefined, start, end, 1, 1)];
    if (isBelt(choice)) return [hop(choice[0], start, end, choiceRatio(choice), belt_efficiency)];
    return choice.map((pair, mesh) => hop(pair, start + mesh, start + mesh + 1, ratioOf(pair), mesh_efficiency));
  };
  const routes = drive.stages.map((stage, at) => stage.map((choice) => hopsOf(choice, at)));
  const shafts = upTo(starts.at(-1) + 1).map(() => []);
  for (const { step, actual, path } of stepsOfDrive(drive)) {
    let [speed, power] = [drive.motor, powerAt(fullPower, actual, fullFrom)];
    const turning = () => ({ step, path, speed, power, torque: torqueOf(power, speed) });
    for (const hop of path.flatMap((taken, at) => routes[at][taken])) {
      hop.turnings.push(turning());
      shafts[hop.shafts[0]].push(turning());
      [speed, power] = [speed * hop.ratio, power * hop.efficiency];
    }
    shafts.at(-1).push(turning());
  }
  const stages = routes.map((own, index) => {
    const seats = own.flat().filter(({ pair }) => pair);
    return { index, seats, pairs: seats.map(({ pair }) => pair), hours: life / own.length };
  });
  const belted = ({ index }) => isBelt(drive.stages[index][0]);
  return {
    shafts,
    gearings: stages.filter((stage) => !belted(stage)),
    belts: stages.filter(belted).map(({ index, seats }) => ({ index, ...seats[0] })),
  };
}

/** Of the pinion of a pair, on one turning of the shaft that drives it. */
function pinionLoad(pair, { speed, power }, hours) {
  const own = speed * Math.max(ratioOf(pair), 1);
  return { torque: torqueOf(power, own), speed: own, hours };
}

/** Each [place of its pair, load]. The likeliest to fail come first, so a module that is too small is soon found out. */
function loadsOf({ seats, pairs, hours }) {
  const loads = seats.flatMap(({ pair, turnings }, at) => turnings.map((each) => [at, pinionLoad(pair, each, hours)]));
  const strain = ([at, { torque }]) => torque / Math.min(...pairs[at]) ** 2;
  return loads.sort((a, b) => strain(b) - strain(a));
}

/** Below the design speed the spindle's torque is the same on every step: the fastest of them is named. */
function heaviest(turnings) {
  return leastBy(turnings, ({ torque, power, step }) => [-torque.toPrecision(10), -power, step]);
}

const largestOf = (turnings, figure) => Math.max(...turnings.map((turning) => turning[figure]));

/** The highest speed of a seat's teeth, in m/s. */
const pitchLine = ({ pair, turnings }, module) => (Math.PI * module * pair[0] * largestOf(turnings, "speed")) / 60000;

/** On one of a seat's two shafts. The driven one has the torque that the mesh passes on. */
function forceOn(shaft, { pair, shafts, efficiency }, mesh, drivingTorque) {
  const force = toothForce(drivingTorque, mesh.module, pair[0]);
  return shaft === shafts[0] ? force : force * efficiency;
}

/** The driving gear and the driven one. */
const seatGears = ({ pair }, mesh) => (pair[0] <= pair[1] ? mesh.gears : [mesh.wheel, mesh.pinion]);
