// A stage's options. There are tens of thousands, so they lie in one array of numbers, and are objects only in hand.
"use strict";

// Where each field stands among an option's numbers. plan.py says what they mean.
const [DISTANCE, LOW, FIRST_LEVEL, LAST_LEVEL, DRIVEN_TIP, DRIVEN_BORE, SHIFT, TIPS_SLOT, LOW_SLOT] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];
const [DRIVING_TIP, MODULE, SIZE, FIRST, END, OPTION_FIELDS] = [9, 10, 11, 12, 13, 14];

class Options {
  constructor() {
    this.count = 0;
    this.fields = new Float64Array(OPTION_FIELDS);
  }

  /** Where the fields of one more option stand. It is listed only once `count` is raised. */
  next() {
    if ((this.count + 1) * OPTION_FIELDS > this.fields.length) {
      const more = new Float64Array(2 * this.fields.length);
      more.set(this.fields);
      this.fields = more;
    }
    return this.count * OPTION_FIELDS;
  }

  /** By rising centre distance, and equals as they stand. There are only a few hundred distances. */
  sort() {
    const [{ count, fields }, places] = [this, new Map()];
    for (let at = 0; at < count * OPTION_FIELDS; at += OPTION_FIELDS) {
      if (!places.has(fields[at + DISTANCE])) places.set(fields[at + DISTANCE], []);
      places.get(fields[at + DISTANCE]).push(at);
    }
    const sorted = new Float64Array(count * OPTION_FIELDS);
    let to = 0;
    for (const distance of Float64Array.from(places.keys()).sort()) {
      for (const at of places.get(distance)) {
        for (let field = 0; field < OPTION_FIELDS; field += 1) sorted[to++] = fields[at + field];
      }
    }
    this.fields = sorted;
  }

  /** What the walk needs of the option that it has chosen. */
  at(number) {
    const { fields } = this;
    const at = number * OPTION_FIELDS;
    return {
      distance: fields[at + DISTANCE],
      low: fields[at + LOW],
      drivingTip: fields[at + DRIVING_TIP],
      drivenTip: fields[at + DRIVEN_TIP],
      module: fields[at + MODULE] | 0,
      size: fields[at + SIZE],
      first: fields[at + FIRST] | 0,
      end: fields[at + END] | 0,
    };
  }
}
