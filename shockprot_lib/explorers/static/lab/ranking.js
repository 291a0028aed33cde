// Lists a network that is too large to draw, most central node first.

const ROW = `<li><button type="button"><span></span><span></span><span></span></button></li>`;

sp.ranking = (element, explorer, editor) => {
  const { children, fromMarkup, update } = sp.dom;
  element.innerHTML = `<p aria-hidden="true"><span>node</span><span>centrality</span><span>q</span></p><ol aria-label="Nodes with their centrality and protection, most central first"></ol>`;
  const [list, template] = [element.lastElementChild, fromMarkup(ROW)];
  const nodeOf = (event) => event.target.closest("button")?.node ?? -1;
  const pointedElsewhere = sp.dom.watcher();

  for (const name of ["pointerover", "focusin"]) list.addEventListener(name, (event) => explorer.mark({ pointed: nodeOf(event) }));
  for (const name of ["pointerleave", "focusout"]) list.addEventListener(name, () => explorer.mark({ pointed: -1 }));
  list.addEventListener("click", (event) => {
    sp.actions(explorer).select(nodeOf(event));
    if (!event.detail) editor.inspect();
  });
  // The list is one stop for the Tab key, and the arrows move within it.
  list.addEventListener("keydown", (event) => {
    const row = event.target.parentElement;
    const next = { ArrowDown: row.nextSibling, ArrowUp: row.previousSibling, Home: list.firstChild, End: list.lastChild }[event.key];
    if (next !== undefined) event.preventDefault();
    next?.firstChild.focus();
  });

  return {
    buttonOf: (node) => [...list.querySelectorAll("button")].find((button) => button.node === node),
    draw({ n, names, order, y, q, ok, pointed, selected, protected: guarded }) {
      const rows = children(list, n, () => template.cloneNode(true));
      rows.forEach(({ firstChild: button }, rank) => {
        const i = (button.node = order[rank]);
        update(button, {
          class: [guarded[i] && "sp-protected", i === pointed && "sp-pointed", i === selected && "sp-selected"].filter(Boolean).join(" "),
          tabindex: (selected < 0 ? rank === 0 : i === selected) ? 0 : -1,
        });
        const texts = [names[i], ok ? sp.number(y[i], ".3g") : "", ok ? sp.number(q[i], ".2f") : ""];
        texts.forEach((text, column) => update(button.children[column], { text }));
      });
      const marked = pointed >= 0 ? pointed : selected;
      if (pointedElsewhere(marked) && marked >= 0 && !list.matches(":hover, :focus-within")) {
        list.scrollTop = rows[order.indexOf(marked)].offsetTop - list.clientHeight / 2;
      }
    },
  };
};
