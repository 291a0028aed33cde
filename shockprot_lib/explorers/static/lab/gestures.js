// Turns the mouse, a finger or the keys on the drawing into actions. What a gesture means depends
// on the tool: "move", "draw", "erase", or a puzzle's "rewire".

const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

sp.gestures = (svg, drawing, explorer, editor) => {
  const act = sp.actions(explorer);
  let press = null;

  function find({ clientX, clientY }, finger) {
    const box = svg.getBoundingClientRect();
    const scale = svg.size[0] / box.width; // A slide is scaled to its screen.
    const point = [(clientX - box.left) * scale, (clientY - box.top) * scale];
    // A node right under the pointer wins, then a link, then a node that is only near.
    const [on, link] = [drawing.nodeAt(point, 3), editor.tool === "draw" ? -1 : drawing.linkAt(point, finger ? 14 : 7)];
    const node = on >= 0 || link >= 0 ? on : drawing.nodeAt(point, finger ? 14 : 6);
    return { point, node, link: node >= 0 ? -1 : link };
  }

  function tap({ node, link, point }) {
    const { pending = -1, held = -1 } = explorer.marks;
    const { source, target, names } = explorer.values.network;
    explorer.mark({ pending: -1 });
    if (editor.tool === "erase") return node >= 0 ? act.removeNode(node) : link >= 0 && act.removeLink(link);
    if (editor.tool === "draw") {
      if (node < 0) return pending >= 0 ? act.select(-1) : act.addNode(drawing.placeOf(point));
      if (pending >= 0) return pending === node ? act.select(-1) : act.addLink(pending, node);
      return explorer.mark({ pending: node, selected: node, link: -1, said: `Now choose the node on which ${names[node]} depends.`, refused: false });
    }
    if (held >= 0 && node >= 0 && node !== source[held] && node !== target[held]) return act.redirect(held, node);
    act.select(link >= 0 ? source[link] : node, link);
    if (link >= 0) hold(link);
  }

  // The next node that is pressed becomes this link's target.
  function hold(link) {
    const { source, target, names } = explorer.values.network;
    const said = `Now choose the node to which ${names[source[link]]} → ${names[target[link]]} should lead.`;
    explorer.mark({ held: link, link, selected: source[link], said, refused: false });
  }

  // An arrow that misses stays in hand, so that a press on a node finishes the move.
  function drop(link, to) {
    const { source, target } = explorer.values.network;
    if (to < 0 || to === source[link]) hold(link);
    else if (to === target[link]) act.select(-1);
    else act.redirect(link, to);
  }

  // A crowd of links leaves no empty space, so there a finger scrolls until it has chosen its link.
  const slips = (link) => sp.arrows.isCrowded(explorer.values.network) && editor.tool === "move" && link !== explorer.marks.link;
  const grips = ({ node, link }, finger) => editor.tool !== "erase" && (node >= 0 || (link >= 0 && !(finger && slips(link))));
  const landing = (point) => drawing.nodeAt(point, press.finger ? 24 : 14);
  const movesNode = () => press.node >= 0 && editor.tool !== "draw";
  const placeUnder = (point) => drawing.placeOf([point[0] + press.offset[0], point[1] + press.offset[1]]);

  function release() {
    if (press?.dragged && movesNode()) explorer.set({});
    press = null;
    drawing.trail(-1);
  }

  // Safari ignores touch-action on the shapes of an SVG, so it is the touch itself that is claimed.
  const claim = (event) => (press?.held ?? grips(find(event.touches[0], true), true)) && event.cancelable && event.preventDefault();
  for (const name of ["touchstart", "touchmove"]) svg.addEventListener(name, claim, { passive: false });

  svg.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    // A press that only leaves the edge list must not act on the network that the list replaces.
    const before = explorer.values;
    explorer.root.querySelector("textarea:focus")?.blur();
    if (explorer.values !== before) return;
    const finger = event.pointerType === "touch";
    press = find(event, finger);
    Object.assign(press, { finger, held: grips(press, finger), offset: press.point.map((x, i) => (drawing.centre(press.node)?.[i] ?? x) - x) });
    svg.setPointerCapture(event.pointerId);
  });

  svg.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    const { point, node, link } = find(event, false);
    if (!press) {
      svg.classList.toggle("sp-over", node >= 0 || link >= 0);
      return explorer.mark({ pointed: node, pointed_link: link });
    }
    press.strayed ||= Math.hypot(point[0] - press.point[0], point[1] - press.point[1]) > (press.finger ? 8 : 4);
    if (!(press.dragged = press.strayed && press.held)) return;
    if (movesNode()) return act.place(press.node, placeUnder(point), false);
    const to = landing(point);
    drawing.trail(press.link >= 0 ? explorer.values.network.source[press.link] : press.node, to, point);
    explorer.mark({ pointed: to, pointed_link: press.link });
  });

  svg.addEventListener("pointerup", (event) => {
    if (!press || !event.isPrimary) return;
    const { point } = find(event, false);
    const to = landing(point);
    const within = point.every((x, i) => x >= 0 && x <= svg.size[i]);
    if (!press.strayed) tap(press);
    else if (press.dragged && !movesNode()) {
      explorer.mark({ pending: -1 });
      if (press.link >= 0) drop(press.link, to);
      else if (to < 0) within && act.addLinkedNode(press.node, drawing.placeOf(point));
      else if (to !== press.node) act.addLink(press.node, to);
    }
    release();
  });
  svg.addEventListener("pointercancel", release);
  svg.addEventListener("pointerleave", () => explorer.mark({ pointed: -1, pointed_link: -1 }));
  svg.addEventListener("dblclick", (event) => {
    const { node, link, point } = find(event, false);
    if (editor.tool !== "move" || link >= 0) return;
    if (node < 0) act.addNode(drawing.placeOf(point));
    editor.inspect();
  });

  const nodeOf = (event) => [...drawing.nodes.children].indexOf(event.target);
  svg.addEventListener("focusin", (event) => explorer.mark({ pointed: nodeOf(event) }));
  svg.addEventListener("focusout", () => explorer.mark({ pointed: -1 }));
  svg.addEventListener("keydown", (event) => {
    const [node, step] = [nodeOf(event), STEPS[event.key]];
    const { node_x, node_y } = explorer.values.network;
    const { link = -1 } = explorer.marks;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (node >= 0 && step) {
      act.place(node, [node_x[node], node_y[node]].map((x, i) => Math.min(Math.max(x + step[i] * (event.shiftKey ? 100 : 20), 0), 1000)), true);
    } else if (node >= 0 && ["Enter", " "].includes(event.key)) {
      tap({ node, link: -1 });
      if (["move", "rewire"].includes(editor.tool)) editor.inspect();
      else editor.focusNode(node);
    } else if (["Delete", "Backspace"].includes(event.key) && editor.tool !== "rewire") {
      if (link >= 0 && node < 0) act.removeLink(link);
      else if (node >= 0 && act.removeNode(node)) editor.focusNode(node);
    } else return;
    event.preventDefault();
    event.stopPropagation(); // The book turns its pages on the arrow keys.
  });
};
