// What the windows allow a group: bounds on the quotient of any two of its ratios. The twin of search/quotients.py.
"use strict";

function tighten({ most, rise, fall }, squareOfRise, squareOfFall) {
  most[rise] = Math.min(most[rise], Math.sqrt(squareOfRise));
  most[fall] = Math.min(most[fall], Math.sqrt(squareOfFall));
}

/** For the groups of one search. `paths` and `groupsIn` go by bit mask of groups, as in `boardOf`. */
function quotientBounds(groups, paths, groupsIn) {
  // Each group's ratio j over its ratio i: how far their paths lie from its first pair's, and their places in `most`.
  const quotients = groups.flatMap(({ at, pairs, spacing, most }) =>
    [...most.keys()].flatMap((rise) => {
      const [i, j] = [Math.floor(rise / pairs), rise % pairs];
      return i < j ? { bit: 1 << at, slow: i * spacing, fast: j * spacing, most, rise, fall: j * pairs + i } : [];
    }),
  );

  /** Two paths that differ only in one group bound a quotient of its ratios, whatever the other groups are. */
  function boundRatios({ open, under, over }, { at, pairs, spacing, most }) {
    most.fill(Infinity);
    for (const path of paths[open & ~(1 << at)]) {
      for (let i = 0; i < pairs; i += 1) {
        for (let j = 0; j < pairs; j += 1) {
          const bound = under[path + i * spacing] * over[path + j * spacing];
          if (bound < most[i * pairs + j]) most[i * pairs + j] = bound;
        }
      }
    }
    // A quotient is the product of two others, so it cannot exceed the product of their bounds.
    for (let via = 0; via < pairs; via += 1) {
      for (let i = 0; i < pairs; i += 1) {
        for (let j = 0; j < pairs; j += 1) {
          const bound = most[i * pairs + via] * most[via * pairs + j];
          if (bound < most[i * pairs + j]) most[i * pairs + j] = bound;
        }
        if (most[i * pairs + i] < 1) return false;
      }
    }
    return true;
  }

  /** Paths that differ in two groups bound x·y and x/y, and so x² and y², where x and y are a quotient of each. */
  function boundCrosswise({ open, under, over }) {
    if (groupsIn[open].length <= 2) return true;
    for (const x of quotients) {
      for (const y of quotients) {
        if (x.bit <= y.bit || !(open & x.bit && open & y.bit)) continue;
        let [xy, overXY, xOverY, yOverX] = [Infinity, Infinity, Infinity, Infinity];
        for (const path of paths[open & ~x.bit & ~y.bit]) {
          const [slow, fast] = [path + x.slow, path + x.fast];
          xy = Math.min(xy, under[slow + y.slow] * over[fast + y.fast]);
          overXY = Math.min(overXY, under[fast + y.fast] * over[slow + y.slow]);
          xOverY = Math.min(xOverY, under[slow + y.fast] * over[fast + y.slow]);
          yOverX = Math.min(yOverX, under[fast + y.slow] * over[slow + y.fast]);
        }
        if (xy * overXY < 1 || xOverY * yOverX < 1) return false;
        tighten(x, xy * xOverY, overXY * yOverX);
        tighten(y, xy * yOverX, overXY * xOverY);
      }
    }
    return true;
  }

  function accurate({ pairs, most }, { ratios }) {
    for (let j = pairs - 1; j > 0; j -= 1) {
      for (let i = 0; i < j; i += 1) {
        if (ratios[j] > most[i * pairs + j] * ratios[i] || ratios[i] > most[j * pairs + i] * ratios[j]) return false;
      }
    }
    return true;
  }

  return { boundRatios, boundCrosswise, accurate };
}
