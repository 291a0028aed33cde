// The browser's half of arrays.py: what a formula's values hold, and how their shapes combine.
/* global sp */

const { isArray } = Array;
const [NUMBER, TRUTH, TEXT, OTHER] = [1, 2, 4, 8];

function need(condition, what) {
  if (!condition) throw new Error(`A formula needs ${what}.`);
}

const KIND_OF_TYPE = { number: NUMBER, boolean: TRUTH, string: TEXT };
const kindsOfMatrices = new WeakMap(); // Values are never edited in place, so one look is enough.

// The kinds of item in a value, as bits. An empty vector has none, and so suits every operation.
function kinds(value) {
  if (!isArray(value)) return KIND_OF_TYPE[typeof value] ?? OTHER;
  if (kindsOfMatrices.has(value)) return kindsOfMatrices.get(value);
  let found = 0;
  for (let i = 0; i < value.length; i++) {
    const item = value[i];
    found |= typeof item === "number" ? NUMBER : typeof item === "boolean" ? TRUTH : kinds(item);
  }
  if (isArray(value[0])) kindsOfMatrices.set(value, found);
  return found;
}

const holdsOnly = (allowed, value) => (kinds(value) & ~allowed) === 0;
const rank = (value) => (isArray(value) ? 1 + rank(value[0]) : 0);
const shape = (value) => (isArray(value) ? [value.length, ...shape(value[0])] : []);
const each = (f, value) => (isArray(value) ? value.map((item) => (isArray(item) ? each(f, item) : f(item))) : f(value));

function sharedLength(vectors) {
  const length = vectors.find((vector) => vector.length !== 1)?.length ?? 1;
  need(vectors.every((vector) => vector.length === length || vector.length === 1), "lengths that match");
  return length;
}

// Applies f to the items of two or three values, which are broadcast as in NumPy.
function broadcast(f, ...values) {
  if (!values.some(isArray)) return f(...values);
  const ranks = values.map(rank);
  const deepest = Math.max(...ranks);
  const parts = values.map((value, k) => (ranks[k] === deepest ? value : [value]));
  const length = sharedLength(parts);
  const [a, b, c = [0]] = parts;
  const [stepA, stepB, stepC] = [a, b, c].map((part) => Number(part.length > 1));
  const apply = deepest === 1 ? f : (x, y, z) => broadcast(f, x, y, z);
  return parts.find((part) => part.length === length).map((_, i) => apply(a[i * stepA], b[i * stepB], c[i * stepC]));
}

function numbers(value) {
  const found = kinds(value);
  need((found & (TEXT | OTHER)) === 0, "numbers");
  return found & TRUTH ? each(Number, value) : value;
}

function vector(value) {
  need(rank(value) === 1, "a vector");
  return value;
}

function whole(value) {
  need(Number.isInteger(numbers(value)), "a whole number");
  return Number(value);
}

function position(i, length) {
  need(Number.isInteger(i) && -length <= i && i < length, "a position that exists");
  return i < 0 ? i + length : i;
}

// Values that are to share an array. Beside numbers, true and false become 1 and 0.
function alike(values) {
  const found = kinds(values);
  need(!(found & TEXT && found & (NUMBER | TRUTH)), "all text or all numbers");
  return found & NUMBER && found & TRUTH ? numbers(values) : values;
}

const isTrue = (item) => Boolean(item) || Number.isNaN(item);

function holds(test) {
  need(shape(test).every((length) => length === 1), "a single value as its test");
  return isArray(test) ? holds(test[0]) : isTrue(test);
}

sp.arrays = {
  ...{ NUMBER, TRUTH, TEXT, need, kinds, holdsOnly, rank, shape, each, sharedLength, broadcast },
  ...{ numbers, vector, whole, position, alike, isTrue, holds },
};
