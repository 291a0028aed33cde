// Puts each node's label on the side of it where it covers least.

const [LETTER, LINE] = [6.6, 13];
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [0.7, 0.9], [-0.7, 0.9], [0.7, -0.9], [-0.7, -0.9]];

// A box is [x, y, half width, half height].
const overlap = (a, b) =>
  Math.max(0, Math.min(a[0] + a[2], b[0] + b[2]) - Math.max(a[0] - a[2], b[0] - b[2])) *
  Math.max(0, Math.min(a[1] + a[3], b[1] + b[3]) - Math.max(a[1] - a[3], b[1] - b[3]));
const covered = (box, others) => others.reduce((total, other) => total + overlap(box, other), 0);

// Each label's centre, measured from its node's. Points are [x, y, radius].
sp.placeLabels = (texts, points, arrows, [width, height]) => {
  const taken = points.map(([x, y, r]) => [x, y, r, r]);
  const ends = arrows.length > 60 ? [] : arrows.flatMap(({ course }) => course.map(([x, y]) => [x, y, 4, 4]));
  return texts.map((text, i) => {
    if (!text) return [0, 0];
    const [[x, y, r], half] = [points[i], (LETTER * text.length) / 2];
    const boxes = SIDES.map(([across, down]) => [
      Math.min(Math.max(x + across * (r + 4 + half), half + 2), width - half - 2),
      Math.min(Math.max(y + down * (r + 4 + LINE / 2), LINE / 2), height - LINE / 2),
      half,
      LINE / 2,
    ]);
    const costs = boxes.map((box, side) => 3 * covered(box, taken) + covered(box, ends) + side);
    const best = boxes[costs.indexOf(Math.min(...costs))];
    taken.push(best);
    return [best[0] - x, best[1] - y];
  });
};
