import { checkOptions, refusal } from "./arguments.js";
import { STORED } from "./stored.js";

/** @param {import("./stored.js").Packed} packed */
function unpack({ doubles, size, base64 }) {
  const text = atob(base64), bytes = new DataView(new ArrayBuffer(text.length)), rows = [];
  for (let at = 0; at < text.length; at++) bytes.setUint8(at, text.charCodeAt(at));
  for (let at = 0; at < text.length; ) {
    const row = new Float64Array(size);
    for (let place = 0; place < size; at += place++ < doubles ? 8 : 4) {
      row[place] = place < doubles ? bytes.getFloat64(at, true) : bytes.getFloat32(at, true);
    }
    rows.push(row);
  }
  return rows;
}

/** By sides, on first use. @type {{own: Float64Array[], shared: Float64Array[], table: Float64Array[]}[]} */
const unpacked = [];

/** A smooth stand-in for the normal score of a level. @param {number} centred */
const coordinate = (centred) => Math.sqrt(-Math.log1p(-centred * centred));

/** @type {typeof import("./toltables.js").kFactor} */
export function kFactor(n, levels) {
  checkOptions(levels);
  const { coverage, confidence, sides = 2 } = levels;
  if (sides !== 1 && sides !== 2) throw refusal("sides", "1 or 2", sides);
  const stored = STORED[sides - 1], ends = stored.levels;
  if (!(Number.isInteger(n) && n >= 2 && n <= 1e9) && n !== Infinity) {
    throw refusal("n", "a whole number from 2 to 1,000,000,000, or Infinity", n);
  }
  if (!(typeof coverage === "number" && coverage >= ends[0] && coverage <= ends[1])) {
    throw refusal("coverage", `a number from ${ends[0]} to ${ends[1]}`, coverage);
  }
  if (!(typeof confidence === "number" && confidence >= ends[2] && confidence <= ends[3])) {
    throw refusal("confidence", `a number from ${ends[2]} to ${ends[3]}`, confidence);
  }
  if (sides === 1 && coverage === 0.5 && (confidence === 0.5 || n === Infinity)) return 0;
  const { own, shared, table } = (unpacked[sides - 1] ??= {
    own: unpack(stored.own.patches),
    shared: unpack(stored.shared.patches),
    table: unpack(stored.table),
  });

  const across = stored.coverages.indexOf(coverage);
  if (across >= 0) {
    const within = stored.confidences.indexOf(confidence), down = stored.sizes.indexOf(n);
    if (within >= 0 && down >= 0) return table[across * stored.confidences.length + within][down];
  }

  // A slab serves one small n or a range of 1/√n, and is cut into equal patches in the two levels.
  const isShared = n >= stored.firstShared, t = isShared ? stored.tScale / Math.sqrt(n) : 0, step = Math.floor(t);
  const slab = stored.slabs[(isShared ? stored.firstShared + step : n) - 2];
  const a = (coordinate(sides === 2 ? coverage : 2 * coverage - 1) - stored.aLow) * slab[2];
  const b = (coordinate(2 * confidence - 1) - stored.bLow) * slab[3];
  const row = Math.min(a | 0, slab[0] - 1), column = Math.min(b | 0, slab[1] - 1);
  const patch = (isShared ? shared : own)[slab[4] + row * slab[1] + column];
  const sum = (isShared ? stored.shared : stored.own).sum;
  const scale = (1 - confidence) ** (-1 / (n - 1));
  const k = scale * sum(patch, 2 * (a - row) - 1, 2 * (b - column) - 1, 2 * (t - step) - 1);
  return k + patch[0] * Math.max(1, k); // the error bound, so that k is never too small
}
