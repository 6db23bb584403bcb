// The search tree of one class of drives. This folder is the twin of drives/designing/millimetres, for a motor of one
// speed and with no grade or modules given. tree.py defines stage, path, candidate, branch, speed bin and window.
// A candidate is {sum, gears, ratios}, with its driving gears.
"use strict";

const [BIN_RATIO, COLUMNS] = [1.02, 512];
const ROW = 2 * COLUMNS; // of a stage's bounds: the table by tip room, and then that by lowest ratio
const LOG_BIN_RATIO = Math.log(BIN_RATIO);
const UNIT_TORQUE = 30000 / Math.PI;

const speedBin = (reduction) => Math.floor(Math.log(reduction) / LOG_BIN_RATIO);

/** The first size of shaft, from this one on, that bears both. */
function thinnestShaft(sizes, size, torque, figure) {
  while (sizes[size].torque < torque || sizes[size].sagFigure < figure) size += 1;
  return size;
}

/** F L³ / m, to which a shaft's sag in modules is in proportion, with a bearing just beyond each end of a stage. */
function sagFigure(tree, stage, module, force) {
  const span = stage.length * tree.faceWidth * module + 2 * tree.bearingOffset;
  return (force * span * span * span) / module;
}

/** Where the row of a bin begins in a stage's `bounds`. */
const rowAt = (stage, bin) => (bin - stage.firstBin + 1) * ROW;

/** On the stages before a shaft that lies in a row's bin or the next. Of two things asked, the larger bound holds. */
function upstreamBoundAt(bounds, row, tipColumn, ratioColumn) {
  const ifSlower = Math.max(bounds[row + tipColumn], bounds[row + COLUMNS + ratioColumn]);
  const ifFaster = Math.max(bounds[row + ROW + tipColumn], bounds[row + ROW + COLUMNS + ratioColumn]);
  return ifSlower < ifFaster ? ifSlower : ifFaster;
}

// Where each field stands among a branch's numbers.
const [DISTANCE, LOWEST_RATIO, FIRST_BIN, LAST_BIN, DRIVEN_TIP_RADIUS, LARGEST_DRIVEN_SHAFT] = [0, 1, 2, 3, 4, 5];
const [BIN_SHIFT, TIP_COLUMN, RATIO_COLUMN, DRIVING_TIP_RADIUS, MODULE, MODULE_SIZE] = [6, 7, 8, 9, 10, 11];
const [FIRST_CANDIDATE, END_CANDIDATE, BRANCH_FIELDS] = [12, 13, 14];

/** A stage's branches. There are tens of thousands, so they lie in one array of numbers. */
class Branches {
  constructor() {
    this.count = 0;
    this.fields = new Float64Array(BRANCH_FIELDS);
  }

  /** Where the fields of one more branch stand. It is listed only once `count` is raised. */
  draft() {
    if ((this.count + 1) * BRANCH_FIELDS > this.fields.length) {
      const more = new Float64Array(2 * this.fields.length);
      more.set(this.fields);
      this.fields = more;
    }
    return this.count * BRANCH_FIELDS;
  }

  /** By rising centre distance, and equals as they stand. There are only a few hundred distances. */
  sort() {
    const [{ count, fields }, places] = [this, new Map()];
    for (let at = 0; at < count * BRANCH_FIELDS; at += BRANCH_FIELDS) {
      if (!places.has(fields[at + DISTANCE])) places.set(fields[at + DISTANCE], []);
      places.get(fields[at + DISTANCE]).push(at);
    }
    const sorted = new Float64Array(count * BRANCH_FIELDS);
    let to = 0;
    for (const distance of Float64Array.from(places.keys()).sort()) {
      for (const at of places.get(distance)) {
        for (let field = 0; field < BRANCH_FIELDS; field += 1) sorted[to++] = fields[at + field];
      }
    }
    this.fields = sorted;
  }

  /** What the search needs of the branch that it has chosen. */
  at(number) {
    const { fields } = this;
    const at = number * BRANCH_FIELDS;
    return {
      distance: fields[at + DISTANCE],
      lowestRatio: fields[at + LOWEST_RATIO],
      drivingTipRadius: fields[at + DRIVING_TIP_RADIUS],
      drivenTipRadius: fields[at + DRIVEN_TIP_RADIUS],
      module: fields[at + MODULE] | 0,
      size: fields[at + MODULE_SIZE],
      first: fields[at + FIRST_CANDIDATE] | 0,
      end: fields[at + END_CANDIDATE] | 0,
    };
  }
}
