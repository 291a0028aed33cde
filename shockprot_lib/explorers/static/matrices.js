// The formulas' linear algebra. A matrix is an array of rows.

const { isTrue, need, numbers, position, rank, shape, vector, whole } = sp.arrays;
const SMALLEST_PIVOT = 1e-12;
const LARGEST_MATRIX = 3000;
const zeros = (n) => new Array(n).fill(0);

function square(B) {
  need(rank(B) === 2 && B.length === B[0].length, "a square matrix");
  return numbers(B);
}

// Whether every entry of a square matrix is finite. A negative one is refused.
function allFinite(B) {
  let [finite, negative] = [true, false];
  for (const row of B) {
    for (let j = 0; j < row.length; j++) {
      finite &&= row[j] < Infinity;
      negative ||= row[j] < 0;
    }
  }
  need(!negative, "a matrix with no negative entry");
  return finite;
}

function matmul(a, b) {
  need(rank(a) >= 1 && [1, 2].includes(rank(b)) && shape(a).at(-1) === b.length, "lengths that match");
  return multiply(numbers(a), numbers(b));
}

function multiply(a, b) {
  if (Array.isArray(a[0])) return a.map((row) => multiply(row, b));
  if (!Array.isArray(b[0])) return a.reduce((total, x, i) => total + x * b[i], 0);
  const product = zeros(b[0].length);
  b.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) product[j] += a[i] * row[j];
  });
  return product;
}

function matrix(size, rows, columns, entries) {
  const n = whole(size);
  need(n >= 0 && n <= LARGEST_MATRIX, "a smaller matrix");
  need([rows, columns].every((at) => vector(at).length === vector(entries).length), "lengths that match");
  const built = Array.from({ length: n }, () => zeros(n));
  numbers(entries).forEach((entry, k) => (built[position(rows[k], n)][position(columns[k], n)] += entry));
  return built;
}

// Gauss-Jordan on shift·I - B, in place. For B ≥ 0 no rows need swapping, and the pivots are all
// positive exactly when the spectral radius is below the shift. Returns null if one is not.
function eliminate(B, shift, invert) {
  const n = B.length;
  const rows = B.map((row, i) => {
    const copy = new Float64Array(n);
    for (let j = 0; j < n; j++) copy[j] = (i === j) - row[j] / shift;
    return copy;
  });
  for (let k = 0; k < n; k++) {
    const [top, pivot, first] = [rows[k], rows[k][k], invert ? 0 : k + 1];
    if (!(pivot > SMALLEST_PIVOT)) return null;
    top[k] = 1;
    for (let j = first; j < n; j++) top[j] /= pivot;
    for (let i = first; i < n; i++) {
      const row = rows[i];
      const factor = row[k];
      if (i === k || factor === 0) continue;
      row[k] = 0;
      for (let j = first; j < n; j++) row[j] -= factor * top[j];
    }
  }
  return rows;
}

function resolvent(value) {
  const B = square(value);
  const inverse = allFinite(B) ? eliminate(B, 1, true) : null;
  return inverse?.map((row) => [...row]) ?? B.map((row) => row.map(() => NaN));
}

function reaches(B, targets) {
  need(square(B).length === vector(targets).length, "lengths that match");
  const reached = targets.map(isTrue);
  const queue = [...reached.keys()].filter((i) => reached[i]);
  for (const j of queue) {
    for (let i = 0; i < B.length && queue.length < B.length; i++) {
      if (reached[i] || !(B[i][j] > 0)) continue;
      reached[i] = true;
      queue.push(i);
    }
  }
  return reached;
}

// The spectral radius of B ≥ 0, from above and to five digits.
function radius(value) {
  const B = square(value);
  if (!allFinite(B)) return NaN;
  const links = B.map((row) => [...row.keys()].filter((j) => row[j] > 0));
  let z = links.map(() => 1);
  // Only the nodes that lead to a cycle count.
  for (let last = -1; (last = z.findIndex((x, i) => x && !links[i].some((j) => z[j]))) >= 0; ) z[last] = 0;
  if (!z.includes(1)) return 0;
  let [low, high] = [0, Infinity];
  for (let step = 0; step < 200 && low < high * (1 - 1e-10); step++) {
    const ratios = z.map((x, i) => x && links[i].reduce((total, j) => total + B[i][j] * z[j], 0) / x);
    [low, high] = [Math.min(...ratios.filter((_, i) => z[i])), Math.max(...ratios)];
    z = z.map((x, i) => x && Math.max(x * Math.sqrt(ratios[i] / high), 1e-150));
  }
  // Long cycles mix slowly, and separate parts hold the lower bound down. Bisection settles both.
  for (let probe = high * (1 - 5e-6); low < high * (1 - 1e-5); probe = (low + high) / 2) {
    if (eliminate(B, probe, false)) high = probe;
    else low = probe;
  }
  return high;
}

sp.matrices = { matmul, matrix, radius, reaches, resolvent };
