// Draws a small network, and says what lies at a point of the drawing.

const [SIDE, TOP, FOOT] = [36, 36, 36];
const GRADES = 5; // Links of like weight share a path, so a dense network is still a few shapes.
const MOST_WEIGHTS_SHOWN = 24;

sp.drawing = (svg) => {
  const { children, clip, shape, update, watcher } = sp.dom;
  const linkLayer = (name) => {
    const group = shape("g", svg, { class: name });
    const [line, head] = ["sp-line", "sp-head"].map((part) => shape("path", group, { class: part }));
    return (arrows, style = {}) => {
      update(group, style);
      update(line, { d: arrows.map((arrow) => arrow.line).join("") });
      update(head, { d: arrows.map((arrow) => arrow.head).join("") });
    };
  };
  const grades = Array.from({ length: GRADES }, () => linkLayer("sp-links"));
  const [moved, near, chosen, ghost] = ["sp-moved", "sp-near", "sp-chosen", "sp-ghost"].map(linkLayer);
  const [weights, nodes] = [shape("g", svg, { class: "sp-weights", "aria-hidden": "true" }), shape("g", svg)];
  const [shapeChanged, linksChanged] = [watcher(), watcher()];
  let [points, arrows, inner, outer, offsets] = [[], [], [], [], []];

  function newNode() {
    const node = shape("g", null, { role: "button", tabindex: 0 });
    for (const part of ["sp-halo", "sp-disc"]) shape("circle", node, { class: part });
    for (const part of ["sp-name", "sp-beside"]) shape("text", node, { class: part });
    return node;
  }

  function drawLinks({ weight, n }) {
    const heaviest = Math.max(0, ...weight);
    const even = weight.every((w) => w === heaviest);
    const faint = !even && weight.length > 4 * n;
    grades.forEach((draw, grade) => {
      const mine = arrows.filter((_, k) => (even ? 1 : Math.ceil(GRADES * Math.sqrt(weight[k] / heaviest)) - 1) === grade);
      draw(mine, { "stroke-width": (n > 20 ? 0.5 : 0.9) + 0.6 * grade, opacity: faint ? 0.2 + 0.2 * grade : 1 });
    });
    const labelled = even || weight.length > MOST_WEIGHTS_SHOWN ? [] : arrows;
    children(weights, labelled.length, () => shape("text")).forEach((text, k) => {
      const [x, y] = labelled[k].course[2];
      update(text, { x, y, text: String(Number(weight[k].toPrecision(3))) });
    });
  }

  function lay(state) {
    const { n, names, node_x, node_y, source, target, q } = state;
    const [width, height] = svg.size;
    const room = Math.min(Math.max(Math.sqrt((width * height) / n) / 7, 9), 22);
    const needed = 2 + 3.5 * Math.max(...names.map((name) => name.length));
    const inside = needed <= room;
    const radius = inside ? Math.max(needed + 3 * (room > 15), Math.min(room, 15)) : 0.72 * Math.min(room, 15);
    const growth = 0.6 / Math.max(1, Math.max(...q) - 1);
    const before = points;
    // Radii go by half pixels, so that most nodes, and the arrows between them, outlast an edit.
    points = names.map((_, i) => [
      SIDE + (node_x[i] / 1000) * (width - 2 * SIDE),
      TOP + (node_y[i] / 1000) * (height - TOP - FOOT),
      Math.round(2 * radius * (1 + growth * (q[i] - 1))) / 2,
    ]);
    const still = points.map((point, i) => point.every((x, axis) => x === before[i]?.[axis]));
    // Outside a crowd an arrow bends round other nodes, so it depends on more than its ends.
    const reusable = !linksChanged(source, target, n) && sp.arrows.isCrowded(state) ? arrows : [];
    arrows = sp.arrows.arrows(state, points, reusable.map((arrow, k) => still[source[k]] && still[target[k]] && arrow));
    inner = names.map((name) => (inside ? name : ""));
    outer = names.map((name, i) => {
      const own = state.own[i] < 0 ? "" : `${state.symbol} = ${Number(state.own[i].toPrecision(3))}`;
      return [inside ? "" : clip(name, n > 20 ? 9 : 15), own].filter(Boolean).join(", ");
    });
    offsets = sp.placeLabels(outer, points, arrows, svg.size);
    sp.dom.fit(svg);
    drawLinks(state);
  }

  function draw(state) {
    const { n, names, node_x, node_y, source, target, weight, q, pointed, selected } = state;
    if (shapeChanged(names, state.own, node_x, node_y, source, target, weight, q, ...svg.size)) lay(state);
    const marked = pointed >= 0 ? pointed : selected;
    near(arrows.filter((_, k) => source[k] === marked));
    moved(arrows.filter((_, k) => state.moved?.[k]));
    chosen(arrows.filter((_, k) => k === state.link || k === state.pointed_link));
    children(nodes, n, newNode).forEach((node, i) => {
      const [[x, y, r], [halo, disc, name, beside]] = [points[i], node.children];
      const flags = { protected: state.protected[i], adrift: state.adrift[i], pointed: i === pointed, selected: i === selected };
      update(node, {
        transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})`,
        class: ["sp-node", ...Object.keys(flags).filter((flag) => flags[flag]).map((flag) => `sp-${flag}`)].join(" "),
        "aria-label": `${names[i]}, protection ${sp.number(q[i], ".2f")}`,
      });
      update(halo, { r: r + 5 });
      update(disc, { r });
      update(name, { text: inner[i] });
      update(beside, { text: outer[i], x: offsets[i][0], y: offsets[i][1] });
    });
  }

  function nearest(distances, reach) {
    const least = distances.reduce((a, b) => Math.min(a, b), reach);
    return distances.indexOf(least);
  }

  return {
    draw,
    nodes,
    nodeAt: ([x, y], reach) => nearest(points.map((point) => Math.hypot(x - point[0], y - point[1]) - point[2]), reach),
    linkAt: (point, reach) => nearest(arrows.map((arrow) => sp.arrows.distanceTo(arrow, point)), reach),
    centre: (node) => points[node],
    courseOf: (link) => arrows[link].course,
    placeOf([x, y]) {
      const shares = [(x - SIDE) / (svg.size[0] - 2 * SIDE), (y - TOP) / (svg.size[1] - TOP - FOOT)];
      return shares.map((share) => Math.round(1000 * Math.min(Math.max(share, 0), 1)));
    },
    // The arrow that follows the pointer while a link is drawn or moved.
    trail: (from, to, point) => ghost(from < 0 || from === to ? [] : [sp.arrows.arrow(points[from], points[to] ?? [...point, 0], 0, 10)]),
  };
};
