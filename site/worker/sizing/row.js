// The order of a drive's parts along the axis, which no module changes: drives/layout/row.py.
// The gears stand in a row of sections. Joint k is the place before section k, and the last joint follows them all.
"use strict";

const FEW_JOINTS = 7; // among more, only evenly spread walls are tried

const rising = (figures) => [...new Set(figures)].sort((a, b) => a - b);

function combinations(items, count) {
  if (!count) return [[]];
  return items.flatMap((item, at) => combinations(items.slice(at + 1), count - 1).map((rest) => [item, ...rest]));
}

/**
 * A joint in `outer` has a wall whatever is chosen. The first and the last have one, and the others two, with `belts`
 * or a back gear's coupling between them. The `free` joints may have an inner wall.
 */
class Row {
  constructor({ gearings, belts }, spindle) {
    Object.assign(this, { spindle, sections: [], belts: new Map(), couplings: new Map(), reach: new Map() });
    for (const part of [...gearings, ...belts].sort((a, b) => a.index - b.index)) {
      if (part.seats) this.addSections(part);
      else remembered(this.belts, this.sections.length, () => []).push(part);
    }
    this.outer = rising([0, ...this.belts.keys(), ...this.couplings.keys(), this.sections.length]);
    this.free = upTo(this.sections.length).filter((joint) => !this.outer.includes(joint));
    this.sections.forEach(({ shafts }, place) => {
      for (const shaft of shafts) this.reach.set(shaft, [this.reach.get(shaft)?.[0] ?? place, place + 1]);
    });
    this.shafts = rising([...this.reach.keys()]);
  }

  addSections({ index, seats }) {
    const [first, last] = [seats[0], seats.at(-1)];
    const add = (own, slidingOn, coupled) =>
      this.sections.push({ stage: index, seats: own, shafts: own[0].shafts, slidingOn, coupled });
    if (first.shafts[0] === last.shafts[0]) return add(seats, seats.length > 1 ? first.shafts[0] : undefined, false);
    add([first], first.shafts[1], true); // both pairs of a back gear slide on its countershaft
    this.couplings.set(this.sections.length, [first.shafts[0], last.shafts[1]]);
    return add([last], last.shafts[0], true);
  }

  /** The joints at which so many inner walls may stand. */
  choicesOfWalls(count) {
    if (this.free.length <= FEW_JOINTS) return combinations(this.free, count);
    return [upTo(count).map((at) => this.free[Math.floor(((at + 1) * this.free.length) / (count + 1))])];
  }

  /** The joints at which a shaft has bearings: in every wall that it meets, but a spindle in three at most. */
  supports(shaft, inner) {
    const [walls, [first, last]] = [rising([...this.outer, ...inner]), this.reach.get(shaft)];
    const [start, end] = [walls.findLast((wall) => wall <= first), walls.find((wall) => wall >= last)];
    if (shaft === this.spindle) return rising([this.outer.findLast((wall) => wall <= first), start, end]);
    return walls.filter((wall) => start <= wall && wall <= end);
  }

  /** Whether the shaft of a clearance runs through the bay of its gear. */
  passes({ shaft, stage, carrier }, inner) {
    const supports = this.supports(shaft, inner);
    const isBeside = (place) => supports[0] <= place && place < supports.at(-1);
    return this.sections.some(
      (each, place) => each.stage === stage && each.shafts.includes(carrier) && isBeside(place),
    );
  }

  /** Whether the power enters a shaft by its left end, and whether it leaves by its right. */
  torqueEnds(shaft) {
    const byItsEnd = (side) =>
      this.sections.every(({ shafts }) => shafts[side] !== shaft) ||
      [...this.couplings.values()].some((shafts) => shafts[side] === shaft);
    return [byItsEnd(1), byItsEnd(0)];
  }
}
