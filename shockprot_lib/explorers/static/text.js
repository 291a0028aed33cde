// The formulas' text, written as support/text.py writes it.
/* global sp */

const { TEXT, NUMBER, holdsOnly, need, numbers, rank, vector } = sp.arrays;

// JavaScript rounds an exact half up, and Python to the even digit.
function toEven(rounded, exact) {
  const kept = exact.slice(0, rounded.length);
  return /[02468]$/.test(kept) && /^\.?50*$/.test(exact.slice(kept.length)) ? kept : rounded;
}

function fixed(size, digits) {
  if (size === Infinity) return "inf";
  if (size >= 1e21) return BigInt(size) + (0).toFixed(digits).slice(1); // toFixed would give an exponent.
  return toEven(size.toFixed(digits), size.toFixed(100));
}

function significant(size, digits) {
  const [mantissa, exponent] = size.toExponential(digits - 1).split("e");
  const power = Number(exponent);
  if (power >= -3 && power < 6) return fixed(size, Math.max(digits - 1 - power, 0));
  const raised = [...String(power)].map((c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[c] ?? "⁻").join("");
  return `${toEven(mantissa, size.toExponential(100).split("e")[0])}\u00a0×\u00a010${raised}`;
}

function number(value, spec = "") {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : value > 0 ? "∞" : "−∞";
  spec ||= Number.isInteger(value) && Math.abs(value) < 1e9 ? ".0f" : ".3g";
  const digits = Number(spec.slice(1, -1));
  const size = Math.abs(value) * (1 + 1e-12);
  const body = spec.endsWith("%") ? `${fixed(100 * size, digits)}%` : (spec.endsWith("g") ? significant : fixed)(size, digits);
  return value < 0 && /[1-9]/.test(body) ? `−${body}` : body;
}

function format(value, spec) {
  need(rank(value) === 0, "a single value between braces");
  return typeof value === "string" ? value : number(numbers(value), spec);
}

function listing(items) {
  need(holdsOnly(TEXT, vector(items)) || holdsOnly(NUMBER, items), "text or numbers to list");
  const isPlain = (x) => x === 0 || (Math.abs(x) >= 1e-4 && Math.abs(x) < 1e16);
  const words = items.map((item) => (typeof item === "string" || isPlain(item) ? String(item) : number(item)));
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : (words[0] ?? "none");
}

function csv_cells(texts) {
  need(holdsOnly(TEXT, vector(texts)), "text for cells");
  return texts.map((text) => `"${text.replace(/^(?= *[=+\-@\t\r])/, "'").replaceAll('"', '""')}"`);
}

// Python orders text by characters, and JavaScript by their UTF-16 halves.
function compare(a, b) {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

Object.assign(sp, { number, text: { compare, csv_cells, format, listing } });
