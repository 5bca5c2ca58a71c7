// Numbers as people type and paste them. Whatever could be read in two ways is refused.
import { decimalOf } from "./decimal.js";

/** @typedef {[place: string, text: string]} Cell */

const NUMBER = /^[-+]?(\d+(\.\d*|,\d+)?|[.,]\d+)(e[-+]?\d+)?$/i;
const LIKE_THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}(e|$)/i;

/** @param {Cell} cell @param {string} fault */
const unreadable = ([place, text], fault) => new RangeError(`${place}: “${text.slice(0, 40)}” ${fault}.`);

/** What else these may be, if their commas are not decimal marks. @param {string[]} texts */
function otherReading(texts) {
  if (texts.length && texts.every((text) => LIKE_THOUSANDS.test(text))) return "thousands";
  const wholes = texts.map((text) => parseInt(text));
  const steps = wholes.slice(1).map((whole, index) => whole - wholes[index]);
  const numbered = steps.every((step) => step > 0);
  const batched = wholes[0] === 1 && steps.includes(1) && steps.every((step) => step === 0 || step === 1);
  return texts.length > 3 && (numbered || batched) ? "a row’s number and its value" : "";
}

/** Whether the points may set off thousands, as in 998 and 1.002. @param {string[]} texts */
function mayBeThousands(texts) {
  const wholes = texts.filter((text) => !text.includes("."));
  return wholes.length > 0 && texts.every((text) => /^[-+]?([1-9]\d?\.\d{3}|[1-9]\d\d)$/.test(text));
}

/** Numbers that share one decimal mark. @param {Cell[]} cells @param {boolean} commasStated */
export function readNumbers(cells, commasStated) {
  const texts = cells.map(([, text]) => text.replaceAll("−", "-"));
  const wrong = texts.findIndex((text) => !NUMBER.test(text));
  if (wrong >= 0) throw unreadable(cells[wrong], "is not one plain number");
  const withCommas = texts.filter((text) => text.includes(","));
  const pointed = cells.find(([, text]) => text.includes("."));
  if (pointed && (commasStated || withCommas.length)) throw unreadable(pointed, "has a point among decimal commas");
  if (pointed && cells.length > 2 && mayBeThousands(texts)) {
    throw unreadable(pointed, "is ambiguous: it may be thousands. Take out such points, or write every number with one");
  }
  const doubt = !commasStated && otherReading(withCommas);
  if (doubt) {
    const advice = `is ambiguous: it may be ${doubt}. If it is not, tick “Commas are decimal marks”`;
    throw unreadable(cells[texts.indexOf(withCommas[0])], advice);
  }
  const values = texts.map((text) => Number(text.replace(",", ".")));
  const huge = values.findIndex((value) => !Number.isFinite(value));
  if (huge >= 0) throw unreadable(cells[huge], "is too large");
  return values;
}

/** The lines that are not blank. @param {string} text @returns {Cell[]} */
export function cellsOf(text) {
  const lines = text.split("\n").map((line, index) => /** @type {Cell} */ ([`Line ${index + 1}`, line]));
  // A tab is an empty cell of a second column, which is not to be merged with the first.
  return lines.filter(([, line]) => line.trim()).map(([place, line]) => [place, line.replace(/^[^\S\t]+|\s+$/g, "")]);
}

/** @param {Cell} cell */
export function readSize(cell) {
  if (/^(inf|infinity|∞)$/i.test(cell[1])) return Infinity;
  if (!/^\d+(e\d+)?$/i.test(cell[1]) || Number(cell[1]) === Infinity) {
    throw unreadable(cell, "is not a whole number in plain digits");
  }
  return Number(cell[1]);
}

/** A level written as 0.95, 95% or 95. @param {Cell} cell */
export function readLevel(cell) {
  const [, whole = "", part = "", sign] = /^(\d*)(?:[.,](\d*))?\s*(%?)$/.exec(cell[1]) ?? [];
  const typed = Number(`0${whole}.${part}`), places = part.length + (sign || typed > 1 ? 2 : 0);
  const level = Number(`0${whole}${part}e-${places}`);
  if (!(level > 0 && level < 1)) throw unreadable(cell, "is not a level; write it as 0.95, 95% or 95");
  const significant = (whole + part).replace(/^0+|0+$/g, "");
  if (String(decimalOf(level)[0]) !== significant) throw unreadable(cell, "has too many digits");
  return level;
}
