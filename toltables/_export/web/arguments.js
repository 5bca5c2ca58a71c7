/** @param {string} name @param {string} allowed @param {unknown} value */
export function refusal(name, allowed, value) {
  const quoted = typeof value === "string" ? `"${value}"` : String(value);
  return new RangeError(`${name} must be ${allowed}, not ${quoted}${typeof value === "bigint" ? "n" : ""}`);
}

/**
 * A misspelt option would otherwise give the answer to another question.
 * @param {object} levels
 * @param {string} [extra]
 */
export function checkOptions(levels, extra) {
  if (typeof levels !== "object" || !levels) throw refusal("the levels", "an object, {coverage, confidence}", levels);
  for (const name in levels) {
    if (name !== "coverage" && name !== "confidence" && name !== "sides" && name !== extra) {
      throw new RangeError(`there is no option "${name}"`);
    }
  }
}
