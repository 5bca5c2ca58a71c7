// A number means the decimal that it prints as.

/** Its digits and its power of ten. @param {number} value @returns {[bigint, number]} */
export function decimalOf(value) {
  const [digits, exponent] = value.toExponential().split("e");
  return [BigInt(digits.replace(".", "")), Number(exponent) - (digits.split(".")[1] ?? "").length];
}

/** @param {number} exponent */
export const tenTo = (exponent) => 10n ** BigInt(exponent);
