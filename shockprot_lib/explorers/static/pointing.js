// Lets the reader set a control by pointing in a picture, at the shapes of `pointable` in charts.py.
/* global sp */

const REACH = 22; // Pixels of the picture: half of a fingertip.
const DISC = 13; // So near a point, it wins over the lines that meet there.

function distance(shape, { x, y }) {
  const { e: left, f: top } = shape.getCTM();
  [x, y] = [x - left, y - top];
  if (shape.localName !== "line") return Math.hypot(x, y) - DISC;
  const [across, down] = [shape.x2.baseVal.value, shape.y2.baseVal.value];
  const along = Math.min(Math.max((x * across + y * down) / (across ** 2 + down ** 2 || 1), 0), 1);
  // Opposite arrows share a line, and each takes the half by its own head.
  return Math.hypot(x - along * across, y - along * down) + (1 - along) / 100;
}

function endsOf(line) {
  const { e: x, f: y } = line.getCTM();
  return [{ x, y }, { x: x + line.x2.baseVal.value, y: y + line.y2.baseVal.value }];
}

function hasOpposite(line) {
  const meet = (a, b) => Math.hypot(a.x - b.x, a.y - b.y) < 3; // A head stops just short of its node.
  const [tail, head] = endsOf(line);
  return [...line.parentNode.children].map(endsOf).some(([from, to]) => meet(from, head) && meet(to, tail));
}

// Of two opposite arrows, only the half by the chosen head glows.
function glow(shape) {
  shape.classList.add("sp-aimed");
  if (shape.localName !== "line") return;
  const half = shape.getTotalLength() / 2;
  shape.style.strokeDasharray = hasOpposite(shape) ? `${half} ${2 * half}` : "";
  shape.style.strokeDashoffset = -half;
}

function followPointer(root, spec, set) {
  const rowOf = (shape) => shape.__data__?.datum;
  const isOffered = (row) => row?.sets && spec.controls.find(({ name }) => name === row.sets).values.includes(row.option);
  let [aimed, pressed] = [null, null];

  function nearest({ target, clientX, clientY }) {
    const svg = target.closest(".sp-picture svg");
    const shapes = [...(svg?.querySelectorAll('[opacity="0"]') ?? [])].filter((shape) => isOffered(rowOf(shape)));
    if (!shapes.length) return null;
    const box = svg.getBoundingClientRect();
    const scale = box.width / svg.width.baseVal.value; // A slide is scaled to its screen.
    const point = { x: (clientX - box.left) / scale, y: (clientY - box.top) / scale };
    let [found, least] = [null, REACH];
    for (const shape of shapes) {
      const gap = distance(shape, point);
      if (gap <= least) [found, least] = [shape, gap];
    }
    return found;
  }

  function highlight(nextAimed, nextPressed) {
    for (const shape of [aimed, pressed]) shape?.classList.remove("sp-aimed");
    [aimed, pressed] = [nextAimed, nextPressed];
    for (const shape of [aimed, pressed].filter(Boolean)) glow(shape);
  }

  root.addEventListener("pointermove", (event) => highlight(nearest(event), pressed));
  root.addEventListener("pointerdown", (event) => {
    const shape = event.button === 0 ? nearest(event) : null;
    highlight(shape, shape);
    if (shape) event.preventDefault(); // Or a drag would select the labels.
  });
  // Nothing is set until the release, since a finger may only want to scroll. A drag sets both its ends.
  root.addEventListener("pointerup", (event) => {
    const ends = pressed ? [nearest(event), pressed].filter(Boolean).map(rowOf) : [];
    highlight(null, null);
    if (ends.length) set(Object.fromEntries(ends.map((row) => [row.sets, row.option])));
  });
  for (const name of ["pointerleave", "pointercancel"]) root.addEventListener(name, () => highlight(null, null));
}

sp.followPointer = followPointer;
