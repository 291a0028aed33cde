// The lab's main view: a line that talks back, the network as a drawing or a list, and the tools.

const HINTS = {
  move: "Drag an arrow to another node.",
  crowded: "Select an arrow, then the node to which it should lead.",
  draw: "Drag from a node to the one it depends on. Press an empty spot to add a node.",
  erase: "Press a node or an arrow to remove it.",
  rewire: "Drag an arrow to another node.",
  list: "This network is too large to draw. Select a node to edit it, or use the edge list below.",
};
const tool = (name, text) => `<label><input type="radio" name="tool" value="${name}" ${name === "move" ? "checked" : ""}><span>${text}</span></label>`;
const MARKUP = `
  <p class="sp-hint" aria-live="polite"></p>
  <div class="sp-stage"><svg role="group" tabindex="-1" aria-label="The network. On a node, the arrow keys move it and Enter applies the tool."></svg><div class="sp-ranking"></div></div>
  <form class="sp-toolbar" autocomplete="off">
    <fieldset class="sp-choice" aria-label="Tool"><div>${tool("move", "Move")}${tool("draw", "Draw")}${tool("erase", "Erase")}</div></fieldset>
    <button type="button" name="add" aria-label="Add a node">+ Node</button>
    <button type="button" name="restart">Start again</button>
    <button type="button" name="undo" aria-label="Undo">↶<span class="sp-word"> Undo</span></button>
    <button type="button" name="redo" aria-label="Redo">↷<span class="sp-word"> Redo</span></button>
  </form>`;

// Only the words of an edit are followed by its effect, or a later remark would seem to have one.
function remark(state) {
  const { said, last } = state;
  const change = said === last?.said && sp.lastChange(state);
  return change ? `${said} ${change.sentence} ${last.why}`.trim() : said;
}

// Vega leaves on each shape the row that it draws.
function connectBars(explorer) {
  const bars = [...explorer.root.querySelectorAll(".sp-panel .sp-picture")].at(-1);
  const nodeOf = (event) => event.target.__data__?.datum?.node ?? -1;
  bars.addEventListener("pointermove", (event) => explorer.mark({ pointed: nodeOf(event) }));
  bars.addEventListener("pointerleave", () => explorer.mark({ pointed: -1 }));
  bars.addEventListener("click", (event) => sp.actions(explorer).select(nodeOf(event)));
}

(sp.views ??= {}).editor = (element, explorer) => {
  element.innerHTML = MARKUP;
  const { root } = explorer;
  const [hint, svg, list, toolbar] = element.querySelectorAll("form, svg, .sp-ranking, .sp-hint");
  const { add, restart, undo, redo } = toolbar.elements;
  const { rewiring } = sp.networkControl(explorer);
  const drawing = sp.drawing(svg);
  const toolAt = new WeakMap(); // The steps on either side of a set-up, which changed the tool too.
  const history = sp.history(explorer, (values) => toolAt.has(values) && use(toolAt.get(values)));
  const editor = {
    tool: rewiring ? "rewire" : "move",
    start(values, tool) {
      toolAt.set(history.present(), editor.tool);
      explorer.set(values);
      toolAt.set(history.present(), tool);
      use(tool);
    },
    reveal() {
      document.activeElement?.blur(); // Puts a phone's keyboard away.
      svg.focus({ preventScroll: true });
      root.scrollIntoView();
    },
    async inspect() {
      await root.drawn;
      const fields = [...root.querySelectorAll(".sp-inspector :is(input, select)")];
      const first = fields.find((field) => field.offsetParent);
      first?.focus();
      first?.select?.();
    },
    async focusNode(node) {
      await root.drawn;
      const nearest = Math.min(Math.max(node, 0), root.state.n - 1);
      (root.state.drawn ? drawing.nodes.children[nearest] : ranking.buttonOf(nearest)).focus();
    },
  };
  const ranking = sp.ranking(list, explorer, editor);
  Object.assign(explorer, { editor, drawing });
  sp.gestures(svg, drawing, explorer, editor);
  connectBars(explorer);
  document.body.classList.add("sp-has-lab"); // The theme's floating button would cover the drawing.

  function use(tool) {
    editor.tool = toolbar.elements.tool.value = tool;
    explorer.mark({ tool, pending: -1, held: -1, said: "", refused: false });
  }

  toolbar.addEventListener("input", () => use(toolbar.elements.tool.value));
  toolbar.addEventListener("submit", (event) => event.preventDefault());
  add.addEventListener("click", () => sp.actions(explorer).addNode());
  restart.addEventListener("click", () => explorer.set(explorer.start));
  undo.addEventListener("click", history.undo);
  redo.addEventListener("click", history.redo);
  [add.hidden, restart.hidden] = [rewiring, !rewiring];
  root.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (key === "escape") {
      if (event.target.closest(".sp-inspector")) editor.focusNode(explorer.marks.selected);
      explorer.mark({ pending: -1, held: -1, selected: -1, link: -1, said: "", refused: false });
    }
    // A text field has an undo of its own.
    if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || event.target.matches("textarea, [type=text], [type=number]")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? history.redo : history.undo)();
  });

  // Marks are positions in the network's columns, so they lapse when those shift.
  const [nodesShifted, linksShifted] = [sp.dom.watcher(), sp.dom.watcher()];
  const lapse = () => {
    const { names, source } = explorer.values.network;
    if (nodesShifted(names.length)) explorer.marks = { ...explorer.marks, selected: -1, pointed: -1 };
    if (linksShifted(source)) explorer.marks = { ...explorer.marks, link: -1, pointed_link: -1 };
  };
  lapse();
  root.addEventListener("sp-change", () => {
    lapse();
    explorer.marks = { ...explorer.marks, said: "", refused: false, last: null, pending: -1, held: -1 };
    explorer.redraw();
  });

  function draw(state) {
    const { drawn, refused, held, pending } = state;
    const doing = editor.tool === "move" && sp.arrows.isCrowded(state) ? "crowded" : editor.tool;
    svg.toggleAttribute("hidden", !drawn);
    list.toggleAttribute("hidden", drawn);
    toolbar.firstElementChild.toggleAttribute("hidden", rewiring || !drawn);
    // They stay focusable, so that undoing the last step does not drop the keyboard's place.
    sp.dom.update(undo, { "aria-disabled": String(!history.past.length) });
    sp.dom.update(redo, { "aria-disabled": String(!history.future.length) });
    sp.dom.update(svg, { "data-tool": editor.tool, "data-aiming": String(held >= 0 || pending >= 0) });
    const text = remark(state) || HINTS[drawn ? doing : "list"];
    sp.dom.update(hint, { text, "data-brief": String(text.length < 50), "data-refused": String(Boolean(refused)) });
    sp.dom.update(root, { "data-verdict": !state.ok ? "problem" : state.solved ? "solved" : "" });
    svg.size = svg.parentElement.size;
    (drawn ? drawing : ranking).draw(state);
  }

  return { draw, stop: sp.dom.measure([svg.parentElement], () => root.state && draw(root.state)) };
};
