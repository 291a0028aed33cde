// The geometry of links: an arrow from rim to rim, which bends to clear whatever is in its way.

const at = ([x, y]) => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;

function towards([x, y], [toX, toY], distance) {
  const share = distance / (Math.hypot(toX - x, toY - y) || 1);
  return [x + share * (toX - x), y + share * (toY - y)];
}

function distanceToSegment([x, y], [x0, y0], [x1, y1]) {
  const share = Math.min(Math.max(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1), 0), 1);
  return Math.sqrt((x - x0 - share * (x1 - x0)) ** 2 + (y - y0 - share * (y1 - y0)) ** 2);
}

function head(from, tip, size) {
  const base = towards(tip, from, size);
  const [dx, dy] = [0.42 * (tip[0] - base[0]), 0.42 * (tip[1] - base[1])];
  return { base, head: `M${at(tip)}L${at([base[0] - dy, base[1] + dx])}L${at([base[0] + dy, base[1] - dx])}Z` };
}

// Points are [x, y, radius]. `course` is a few points along the line, for finding it again.
function arrow(a, b, bend, size) {
  const length = Math.hypot(b[0] - a[0], b[1] - a[1]) || 1;
  const pull = [(a[0] + b[0]) / 2 + (2 * bend * (b[1] - a[1])) / length, (a[1] + b[1]) / 2 - (2 * bend * (b[0] - a[0])) / length];
  const [start, tip] = [towards(a, pull, a[2]), towards(b, pull, b[2] + 2)];
  const end = head(pull, tip, size);
  const along = (t) => [0, 1].map((i) => (1 - t) ** 2 * start[i] + 2 * t * (1 - t) * pull[i] + t ** 2 * tip[i]);
  return { line: `M${at(start)}Q${at(pull)} ${at(end.base)}`, head: end.head, course: [start, along(0.25), along(0.5), along(0.75), tip] };
}

// In a crowd, two links between the same nodes share one straight line, and each is found by its head's half.
function halfArrow(a, b, size) {
  const whole = arrow(a, b, 0, size);
  const [middle, , tip] = whole.course.slice(2);
  return { ...whole, course: [middle, middle, middle, tip] };
}

function loop([x, y, radius], size) {
  const out = (angle, distance) => [x + distance * Math.cos(angle), y - distance * Math.sin(angle)];
  const [start, first, second] = [out(1.4, radius), out(1.35, radius + 4 * size), out(0.2, radius + 4 * size)];
  const end = head(second, out(0.2, radius + 1), size * 0.8);
  const course = [start, out(1.2, radius + 2 * size), out(0.8, radius + 2.4 * size), out(0.3, radius + 2 * size), end.base];
  return { line: `M${at(start)}C${at(first)} ${at(second)} ${at(end.base)}`, head: end.head, course };
}

const isCrowded = ({ source }) => source.length > 60;

// `known` holds arrows of these same links that are still right.
function arrows({ source, target }, points, known = []) {
  const crowded = isCrowded({ source });
  const size = crowded || points.length > 20 ? 7 : 9;
  const pair = (i, j) => i * points.length + j;
  const present = new Set(source.map((i, k) => pair(i, target[k])));
  const drawn = new Map();
  return source.map((i, k) => {
    const [j, twins] = [target[k], drawn.get(pair(i, target[k])) ?? 0];
    const [a, b] = [points[i], points[j]];
    drawn.set(pair(i, j), twins + 1);
    if (known[k]) return known[k];
    if (i === j) return loop(a, size);
    if (crowded && !twins) return present.has(pair(j, i)) ? halfArrow(a, b, size) : arrow(a, b, 0, size);
    const blocker = points.find((c) => c !== a && c !== b && distanceToSegment(c, a, b) < 0.7 * c[2]);
    return arrow(a, b, (blocker ? blocker[2] + size : size * present.has(pair(j, i))) + 1.6 * size * twins, size);
  });
}

const distanceTo = ({ course }, point) => Math.min(...course.slice(1).map((end, i) => distanceToSegment(point, course[i], end)));

sp.arrows = { arrow, arrows, distanceTo, isCrowded };
