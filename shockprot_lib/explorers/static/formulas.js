// The browser's half of formulas.py and operations.py. It walks the same trees, and must give the
// same values and refuse the same operands.

const { TEXT, TRUTH, alike, broadcast, each, holds, holdsOnly, isTrue, kinds } = sp.arrays;
const { need, numbers, position, rank, shape, vector, whole } = sp.arrays;
const { compare, csv_cells, format, listing } = sp.text;
const LONGEST_RANGE = 1e7;

const unary = (f) => (a) => each(f, numbers(a));
const binary = (f) => (a, b) => broadcast(f, numbers(a), numbers(b));
const orText = (onNumbers, onText) => (a, b) =>
  holdsOnly(TEXT, a) && holdsOnly(TEXT, b) ? broadcast(onText, a, b) : broadcast(onNumbers, numbers(a), numbers(b));
const ordering = (f) => orText(f, (a, b) => f(compare(a, b), 0));
const counted = (item) => (typeof item === "boolean" ? Number(item) : item);
const equal = (a, b) => counted(a) === counted(b);
const sum = (values) => numbers(vector(values)).reduce((total, x) => total + x, 0);

// Adding 0 takes the sign from a zero. JavaScript alone makes NaN of 1 to any power, and of (-1)^∞.
const divide = (a, b) => a / (b + 0);
const power = (a, b) => (a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : (a + 0) ** b);

function filled(values) {
  need(vector(values).length > 0, "a vector that is not empty");
  return values;
}

function interp(x, xs, ys) {
  const right = xs.findIndex((knot) => knot > x);
  if (right <= 0) return ys.at(right);
  const share = (x - xs[right - 1]) / (xs[right] - xs[right - 1]);
  return ys[right - 1] + share * (ys[right] - ys[right - 1]);
}

function interpolate(at, knots, heights) {
  const [xs, ys] = [numbers(filled(knots)), numbers(vector(heights))];
  need(xs.length === ys.length && [...xs, ...ys].every(Number.isFinite), "a finite height at each knot");
  need(xs.every((x, i) => i === 0 || xs[i - 1] <= x), "knots in increasing order");
  return each((x) => (Number.isNaN(x) ? x : interp(x, xs, ys)), numbers(at));
}

function round(values, digits = 0) {
  need(Math.abs(whole(digits)) <= 300, "at most 300 digits");
  const scale = Number(`1e${Math.abs(digits)}`);
  const nearest = (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)); // Halves go to the even side.
  return each((x) => (digits < 0 ? nearest(x / scale) * scale : nearest(x * scale) / scale), numbers(values));
}

function arange(...ends) {
  need(ends.every((end) => Number.isFinite(numbers(end))), "finite ends for a range");
  const [start, stop] = numbers(ends.length > 1 ? ends : [0, ends[0]]);
  need(stop - start <= LONGEST_RANGE, "a shorter range");
  return Array.from({ length: Math.ceil(stop - start) }, (_, i) => start + i);
}

// Compares two positions of a vector by their items. NaN comes last.
function byItem(values) {
  if (holdsOnly(TEXT, vector(values))) return (i, j) => compare(values[i], values[j]);
  const x = numbers(values);
  return (i, j) => (x[i] > x[j] ? 1 : x[i] < x[j] ? -1 : Number.isNaN(x[i]) - Number.isNaN(x[j]));
}

const extreme = (sign) => (values) => {
  const order = byItem(filled(values));
  const firstNaN = values.findIndex(Number.isNaN);
  return firstNaN >= 0 ? firstNaN : values.reduce((best, _, i) => (sign * order(i, best) > 0 ? i : best), 0);
};

function items(values) {
  need(typeof values === "string" || rank(values) > 0, "a vector, a matrix or text");
  return typeof values === "string" ? [...values] : values;
}

function index(values, at) {
  const all = items(values);
  need(rank(values) > 0 || rank(at) === 0, "a single position in text");
  if (kinds(at) !== TRUTH) return each((i) => all[position(i, all.length)], at);
  need(vector(at).length === all.length, "a mask as long as its vector");
  return all.filter((_, i) => at[i]);
}

function slice(values, start, stop) {
  const part = items(values).slice(whole(start ?? 0), stop === null ? undefined : whole(stop));
  return typeof values === "string" ? part.join("") : part;
}

function list(...values) {
  need(new Set(values.map((value) => String(shape(value)))).size <= 1, "items of one shape in a list");
  return alike(values);
}

function waterfill_value(centralities, spare, cost = 1) {
  const [y, costs] = [numbers(filled(centralities)), numbers(cost)];
  need(rank(spare) === 0 && (rank(cost) === 0 || vector(cost).length === y.length), "one budget, and a cost per node");
  const extra = Math.max(numbers(spare), 0);
  let [squares, paid, value] = [0, 0, -Infinity];
  for (const i of [...y.keys()].sort(byItem(y.map((x) => -x)))) {
    const price = costs[i] ?? costs;
    squares += price * y[i] ** 2;
    paid += price;
    value = Math.max(value, divide(squares, extra + paid));
  }
  return value;
}

const operations = {
  add: orText((a, b) => a + b, (a, b) => a + b),
  sub: binary((a, b) => a - b),
  mul: binary((a, b) => a * b),
  truediv: binary(divide),
  pow: binary(power),
  lt: ordering((a, b) => a < b),
  le: ordering((a, b) => a <= b),
  gt: ordering((a, b) => a > b),
  ge: ordering((a, b) => a >= b),
  eq: (a, b) => broadcast(equal, a, b),
  ne: (a, b) => broadcast((x, y) => !equal(x, y), a, b),
  and: (a, b) => broadcast((x, y) => isTrue(x) && isTrue(y), a, b),
  or: (a, b) => broadcast((x, y) => isTrue(x) || isTrue(y), a, b),
  not: (a) => each((x) => !isTrue(x), a),
  maximum: binary((a, b) => Math.max(a, b)),
  minimum: binary((a, b) => Math.min(a, b)),
  neg: unary((a) => -a),
  abs: unary(Math.abs),
  exp: unary(Math.exp),
  log: unary(Math.log),
  sqrt: unary(Math.sqrt),
  where: (tests, a, b) => broadcast((test, x, y) => (isTrue(test) ? x : y), tests, ...alike([a, b])),
  interp: interpolate,
  mean: (values) => sum(values) / values.length,
  max: (values) => numbers(filled(values)).reduce((a, b) => Math.max(a, b)),
  min: (values) => numbers(filled(values)).reduce((a, b) => Math.min(a, b)),
  argmax: extreme(1),
  argmin: extreme(-1),
  argsort: (values) => [...vector(values).keys()].sort(byItem(values)),
  cumsum(values) {
    let total = 0;
    return numbers(vector(values)).map((x) => (total += x));
  },
  len: (values) => items(values).length,
  join: (...parts) => parts.join(""),
  ...{ arange, csv_cells, format, index, list, listing, round, slice, sum, waterfill_value },
  ...sp.matrices,
};

function evaluate([kind, ...parts], state) {
  if (kind === "value") return parts[0];
  if (kind === "name") {
    if (!Object.hasOwn(state, parts[0])) throw new Error(`A formula uses ${parts[0]}, which has no value.`);
    return state[parts[0]];
  }
  if (kind === "if") return evaluate(holds(evaluate(parts[0], state)) ? parts[1] : parts[2], state);
  return operations[kind](...parts.map((part) => evaluate(part, state)));
}

const namesIn = ([kind, ...parts]) => (kind === "name" ? parts : kind === "value" ? [] : parts.flatMap(namesIn));

// A formula that is worked out again only if a name in it has changed, so a budget costs no solve.
function remembering(tree) {
  const uses = [...new Set(namesIn(tree))];
  let inputs, value;
  return (state) => {
    if (!inputs?.every((input, i) => Object.is(input, state[uses[i]]))) {
      value = evaluate(tree, state);
      inputs = uses.map((name) => state[name]);
    }
    return value;
  };
}

Object.assign(sp, { evaluate, interp, remembering });
