// Finds places, from 0 to 1000 each way, for nodes that have none.

function hops({ names, source, target }) {
  const far = names.map((_, i) => names.map((_, j) => (i === j ? 0 : Infinity)));
  source.forEach((i, k) => i !== target[k] && (far[i][target[k]] = far[target[k]][i] = 1));
  for (const via of far.keys()) for (const row of far) row.forEach((d, j) => (row[j] = Math.min(d, row[via] + far[via][j])));
  const apart = Math.max(1.6, ...far.flat().filter(Number.isFinite));
  return far.map((row) => row.map((d) => Math.min(d, apart)));
}

// Pull each pair towards its distance in hops, less and less firmly.
function spread(network) {
  const far = hops(network);
  const points = far.map((_, i) => [Math.cos(i * 2.4), Math.sin(i * 2.4)]);
  const pairs = far.flatMap((row, i) => row.slice(0, i).map((d, j) => [points[i], points[j], d]));
  for (let round = 0; round < 60; round++) {
    pairs.forEach((_, k) => {
      const [a, b, d] = pairs[(k * 7919 + round) % pairs.length];
      const [dx, dy] = [a[0] - b[0], a[1] - b[1]];
      const length = Math.hypot(dx, dy) || 1;
      const pull = (Math.min(1, (30 * 0.88 ** round) / d ** 2) * (length - d)) / length / 2;
      [a[0], a[1], b[0], b[1]] = [a[0] - pull * dx, a[1] - pull * dy, b[0] + pull * dx, b[1] + pull * dy];
    });
  }
  const [node_x, node_y] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (high > low ? Math.round(60 + (880 * (value - low)) / (high - low)) : 500));
  });
  return { node_x, node_y };
}

// A spot with room around it, as near the middle as that allows.
function emptySpot(xs, ys) {
  const spots = Array.from({ length: 441 }, (_, i) => [50 * (i % 21), 50 * Math.floor(i / 21)]);
  const room = ([x, y]) => Math.min(300, ...xs.map((_, i) => (xs[i] < 0 ? Infinity : Math.hypot(x - xs[i], y - ys[i]))));
  const scores = spots.map((spot) => room(spot) - 0.1 * Math.hypot(spot[0] - 500, spot[1] - 500));
  return spots[scores.indexOf(Math.max(...scores))];
}

sp.placed = (network) => {
  const missing = [...network.names.keys()].filter((i) => network.node_x[i] < 0 || network.node_y[i] < 0);
  if (!missing.length) return network;
  if (missing.length > network.names.length / 2) return { ...network, ...spread(network) };
  const [node_x, node_y] = [[...network.node_x], [...network.node_y]];
  for (const i of missing) [node_x[i], node_y[i]] = emptySpot(node_x, node_y);
  return { ...network, node_x, node_y };
};
