/** Levels are fractions, such as 0.95, and mean the decimal that they print as. */
export interface Levels {
  /** The share of the population to cover. */
  coverage: number;
  /** The confidence that it is covered (not alpha). */
  confidence: number;
  /** 2 by default. */
  sides?: 1 | 2;
}

/**
 * The exact k for the normal limits mean ± k·s from n values: never too small, and within 1e-9·max(1, k).
 * @throws {RangeError} unless n is a whole number from 2 to 1e9 or Infinity, coverage is from 0.5 to 0.999999,
 * and confidence is from 0.5 to 0.9999.
 */
export function kFactor(n: number, levels: Levels): number;

/**
 * The least n whose extreme values are tolerance limits for any continuous distribution.
 * `order`, 1 by default, is r for the r-th extreme on each side, or [r, s] for the r-th smallest and s-th largest.
 * @throws {RangeError} unless the levels are between 0 and 1, orders are from 1 to 100,000, and n is below 2^53.
 */
export function wilksSampleSize(levels: Levels & { order?: number | readonly [number, number] }): number;
