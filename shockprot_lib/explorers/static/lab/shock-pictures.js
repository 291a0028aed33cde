// The three pictures of fired shocks: a shock spreading, a pile of outcomes, a variance settling.

const point = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function spreading(svg) {
  const { children, shape, update } = sp.dom;
  const [links, carrying] = ["sp-wires", "sp-carrying"].map((name) => shape("path", svg, { class: name }));
  const [waves, nodes, labels] = ["sp-waves", "sp-dots", "sp-names"].map((name) => shape("g", svg, { class: name }));
  const [moved, aimChanged] = [sp.dom.watcher(), sp.dom.watcher()];
  let [lines, reach] = [[], 0];

  // A large network is a spiral without links, with its most central node in the middle.
  function place({ n, names, drawn, node_x, node_y, order, source, target }) {
    reach = Math.min(Math.sqrt((svg.size[0] * svg.size[1]) / n) / 3.2, 16) + 3;
    const points = [];
    order.forEach((i, rank) => {
      const [far, angle] = [0.5 * Math.sqrt(rank / n), rank * 2.39996];
      const shares = drawn ? [node_x[i] / 1000, node_y[i] / 1000] : [0.5 + far * Math.cos(angle), 0.5 + far * Math.sin(angle)];
      points[i] = shares.map((share, axis) => 1.25 * reach + share * (svg.size[axis] - 2.5 * reach));
    });
    const written = points.map((at) => point(...at));
    lines = drawn ? source.map((i, k) => `M${written[i]}L${written[target[k]]}`) : [];
    update(links, { d: lines.join(""), opacity: lines.length > 4 * n ? 0.25 : 0.7 });
    const named = svg.size[0] * svg.size[1] > 1800 * n;
    children(labels, named ? n : 0, () => shape("text")).forEach((label, i) => {
      update(label, { x: points[i][0], y: points[i][1] + 15, text: sp.dom.clip(names[i], 7) });
    });
    for (const layer of [nodes, waves]) {
      children(layer, n, () => shape("circle")).forEach((circle, i) => update(circle, { cx: points[i][0], cy: points[i][1] }));
    }
  }

  return {
    lay(state, { targets }) {
      if (moved(state.names, state.node_x, state.node_y, state.source, state.target, state.drawn || state.order, ...svg.size)) place(state);
      if (!aimChanged(String(targets), state.n, reach)) return;
      [...nodes.children].forEach((dot, i) => {
        const aimed = targets.includes(i);
        update(dot, { r: (reach / 9) * (aimed ? 1.9 : 1) + 0.5, class: aimed ? "sp-aimed" : "" });
      });
    },
    show({ x = [], carrying: active = [] }, unit) {
      update(carrying, { d: active.map((k) => lines[k] ?? "").join("") });
      [...waves.children].forEach((wave, i) => {
        update(wave, { r: reach * Math.min(Math.sqrt(Math.abs(x[i] ?? 0) / unit), 1.25), class: x[i] < 0 ? "sp-down" : "" });
      });
    },
  };
}

function pile(svg) {
  const { shape, update } = sp.dom;
  const [bars, bell, spread, axis, latest] = ["sp-bars", "sp-bell", "sp-spread", "sp-axis", "sp-latest"].map((name) => shape("path", svg, { class: name }));
  const labels = ["start", "middle", "end"].map((anchor) => shape("text", svg, { "text-anchor": anchor }));
  return ({ bins, binWidth, predicted, outcome }, count, widest, signed) => {
    const [width, height] = svg.size;
    const [high, floor] = [3.2 * Math.sqrt(widest), height - 18];
    const low = signed ? -high : 0;
    const x = (value) => 2 + ((width - 4) * (value - low)) / (high - low);
    const deviation = Math.sqrt(predicted);
    const expected = (value) => ((count * binWidth) / deviation / Math.sqrt(2 * Math.PI)) * Math.exp(-(value ** 2) / predicted / 2);
    const unit = Math.min(8, (floor - 6) / Math.max(1, ...bins.values(), signed ? 1.08 * expected(0) : 0));
    const bar = ([bin, held]) => `M${point(x(bin * binWidth), floor)}v${(-held * unit).toFixed(1)}H${x((bin + 0.9) * binWidth).toFixed(1)}V${floor}Z`;
    const curve = Array.from({ length: 49 }, (_, i) => ((i - 24) / 7.5) * deviation);
    update(bars, { d: [...bins].map(bar).join("") });
    update(bell, { d: signed && count >= 20 ? `M${curve.map((value) => point(x(value), floor - unit * expected(value))).join("L")}` : "" });
    update(spread, { d: (signed ? [-1, 1] : [1]).map((side) => `M${point(x(side * deviation), 4)}V${floor}`).join("") });
    update(axis, { d: `M2 ${floor}H${width - 2}` });
    update(latest, { d: count ? `M${point(x(Math.min(Math.max(outcome, low), high)), floor + 1)}l4 6h-8Z` : "" });
    [low, (low + high) / 2, high].forEach((value, i) => update(labels[i], { x: x(value), y: height - 2, text: value ? sp.number(value, ".2g") : "0" }));
  };
}

// Both scales are logarithmic: the first few shocks matter most, and the variances lie far apart.
function settling(svg, titles, mostShocks) {
  const { shape, update } = sp.dom;
  const axis = shape("path", svg, { class: "sp-axis" });
  const ticks = Array.from({ length: Math.log10(mostShocks) + 1 }, (_, power) =>
    shape("text", svg, { text: (10 ** power).toLocaleString("en") + (10 ** power === mostShocks ? " shocks" : "") }),
  );
  const lanes = titles.map((_, i) => {
    const group = shape("g", svg, { class: `sp-lane-${i}` });
    return [shape("path", group, { class: "sp-spread" }), shape("path", group, { class: "sp-trace" }), shape("text", group)];
  });
  return (firing) => {
    const [width, height] = svg.size;
    const [right, floor] = [width - 108, height - 18];
    const [top, bottom] = [3 * firing.lanes[0].predicted, firing.lanes[2].predicted / 4];
    const x = (count) => 6 + ((right - 6) * Math.log(count)) / Math.log(mostShocks);
    const y = (variance) => Math.min(Math.max((floor * Math.log(top / variance)) / Math.log(top / bottom), 6), floor);
    update(axis, { d: `M6 ${floor}H${right}` });
    ticks.forEach((tick, power) => update(tick, { x: x(10 ** power) - 3 * power - 3, y: height - 2 }));
    let lastLabel = -Infinity;
    firing.lanes.forEach(({ predicted, trace, squares }, i) => {
      const [level, line, label] = lanes[i];
      const points = firing.count ? [...trace, [firing.count, squares / firing.count]] : [];
      update(level, { d: `M${point(6, y(predicted))}H${right}` });
      update(line, { d: points.map(([count, variance], k) => `${k ? "L" : "M"}${point(x(count), y(variance))}`).join("") });
      lastLabel = Math.max(y(predicted) + 4, lastLabel + 13);
      update(label, { x: right + 5, y: Math.round(lastLabel), text: titles[i] });
    });
  };
}

sp.shockPictures = { pile, settling, spreading };
