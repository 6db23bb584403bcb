// A shaft on its bearings: how far it sags, and what each bearing carries. See drives/layout/beams.py.
"use strict";

/** The place, among some bearings, of the first beyond a point. A point past an end goes with the span next to it. */
const spanEnd = (bearings, at) =>
  Math.min(Math.max(bearings.filter((each) => each <= at).length, 1), bearings.length - 1);

function reactionsOf({ at, size }, bearings) {
  const after = spanEnd(bearings, at);
  const share = (at - bearings[after - 1]) / (bearings[after] - bearings[after - 1]);
  return bearings.map((_, place) => (place === after ? size * share : place === after - 1 ? size * (1 - share) : 0));
}

/** One shaft of a drive, for any modules and walls. A way has the `seats` that work on it together. */
class Beam {
  constructor(shaft, points, row, belts) {
    const ways = new Map();
    for (const point of points) {
      const name = point.seats.map(({ pair, shafts }) => `${pair} ${shafts}`).join(";");
      remembered(ways, name, () => ({ seats: point.seats, points: [] })).points.push(point);
    }
    this.ways = [...ways.values()].map((way) => ({ ...way, torque: heaviest(way.points).torque }));
    Object.assign(this, { shaft, row, belts: belts.filter(({ shafts }) => shafts.includes(shaft)) });
  }

  /** The largest under a gear in mesh, in its modules. */
  sag(meshes, places, spline) {
    const [bearings, pulls] = [bearingPlaces(this.row, this.shaft, places), this.pulls(places)];
    const under = ({ at, module }, forces) => {
      const after = spanEnd(bearings, at);
      const [left, right] = [bearings[after - 1], bearings[after]];
      const within = forces.filter((force) => left < force.at && force.at < right);
      const bends = within.map((force) => deflection(force.size, force.at - left, at - left, right - left, spline));
      const pulled = pulls.map((pull) => {
        const end = pull.at < bearings[0] ? bearings[0] : bearings.at(-1);
        const moment = end === left || end === right ? pull.size * Math.abs(pull.at - end) : 0;
        return overhangDeflection(moment, Math.abs(at - end), right - left, spline);
      });
      return (Math.hypot(...bends) + total(pulled)) / module;
    };
    const byWay = this.ways.map(({ seats, torque }) => this.forces(seats, torque, meshes, places));
    return Math.max(...byWay.flatMap((forces) => forces.map((force) => under(force, forces))));
  }

  /** For each bearing, its reaction and its speed on each path that turns the shaft. */
  loads(meshes, places) {
    const bearings = bearingPlaces(this.row, this.shaft, places);
    const pulls = this.pulls(places).map((pull) => reactionsOf(pull, bearings));
    return bearings.map((_, at) =>
      this.ways.flatMap(({ seats, points }) => {
        const unit = Math.hypot(
          ...this.forces(seats, 1, meshes, places).map((each) => reactionsOf(each, bearings)[at]),
        );
        const pulled = total(pulls.map((each) => Math.abs(each[at])));
        return points.map(({ torque, speed }) => ({ force: unit * torque + pulled, speed }));
      }),
    );
  }

  /** The largest that a pair or a belt passes to or from this shaft. */
  torqueThrough(part) {
    return largestOf(
      this.ways.filter(({ seats }) => this.belts.includes(part) || seats.includes(part)),
      "torque",
    );
  }

  forces(seats, torque, meshes, { middles }) {
    return seats.map((seat) => {
      const [{ module }, teeth] = [meshes.get(seat), seat.pair[seat.shafts.indexOf(this.shaft)]];
      return { at: middles.get(seat), size: toothForce(torque, module, teeth), module };
    });
  }

  pulls({ middles }) {
    return this.belts.map((belt) => ({ at: middles.get(belt), size: belt.pull ?? 0 }));
  }
}
