// What a steel bears, and the factors on it: strength/steel.py. A steel of SETTINGS has its two life curves.
"use strict";

const [LONGEST_LIFE, AT_LONGEST_LIFE] = SETTINGS.longestLife;

const steelNamed = (name) => SETTINGS.steels.find((steel) => steel.name === (name ?? SETTINGS.sizing.steel));
const heldLimit = (steel) => Math.min(Math.max(steel.flank_limit, 850), 1200);
const filmConstant = (steel) => 0.83 + (0.08 * (heldLimit(steel) - 850)) / 350;

function logShare(cycles, start, end) {
  return cycles <= start ? 0 : cycles >= end ? 1 : Math.log(cycles / start) / Math.log(end / start);
}

/** The share of the way, in log cycles, from a life curve's static end to its knee. */
const fatigue = (curve, cycles) => logShare(cycles, curve.static_until, curve.knee);

function lifeFactor(curve, cycles) {
  if (cycles < curve.knee) return curve.static ** (1 - fatigue(curve, cycles));
  return AT_LONGEST_LIFE ** logShare(cycles, curve.knee, LONGEST_LIFE);
}

function lubricantFactor(steel, viscosity) {
  const film = filmConstant(steel);
  return film + (4 * (1 - film)) / (1.2 + 134 / viscosity) ** 2;
}

function speedFactor(steel, velocity) {
  const film = filmConstant(steel);
  return film + 0.02 + (2 * (0.98 - film)) / Math.sqrt(0.8 + 32 / velocity);
}

function flankRoughnessFactor(steel, roughness, radii) {
  const relative = roughness * Math.cbrt((10 * total(radii)) / product(radii));
  return (3 / relative) ** (0.32 - 0.0002 * heldLimit(steel));
}

function notchFactor({ slip_layer }, notch) {
  return (1 + Math.sqrt(0.2 * slip_layer * (1 + 2 * notch))) / (1 + Math.sqrt(1.2 * slip_layer));
}

function rootRoughnessFactor({ treatment }, roughness) {
  if (treatment === "nitrided") return 4.299 - 3.259 * (roughness + 1) ** 0.0058;
  return 1.674 - 0.529 * (roughness + 1) ** 0.1;
}

function sizeFactor({ treatment }, module) {
  if (treatment === "through-hardened") return Math.min(Math.max((1030 - 6 * module) / 1000, 0.85), 1);
  return Math.min(Math.max((105 - module) / 100, 0.8), 1);
}

/** What is left of a deviation of the pitch or the profile, in µm. */
function afterRunningIn({ treatment, flank_limit }, size) {
  return treatment === "through-hardened" ? size * (1 - 160 / flank_limit) : size - Math.min(0.075 * size, 3);
}
