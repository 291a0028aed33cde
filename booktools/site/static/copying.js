// A drawn formula holds no text. So while the browser copies, the TeX of each one stands in its place.
addEventListener("copy", () => {
  const selection = getSelection();
  if (!selection.rangeCount || document.activeElement.matches("input:read-write, textarea")) return;
  const range = selection.getRangeAt(0);
  // A triple click ends just inside the next block, and takes nothing of it.
  const reached = ({ firstChild: drawn }) => range.comparePoint(drawn, 0) <= 0;
  const formulas = [...document.querySelectorAll("mjx-container[data-tex]")].filter(
    (formula) => range.intersectsNode(formula.parentNode) && reached(formula),
  );
  if (!formulas.length) return;

  const { anchorNode, anchorOffset, focusNode, focusOffset } = selection;
  const whole = range.cloneRange();
  const undoing = formulas.map(({ parentNode: holder, dataset: { tex }, attributes }) => {
    const number = holder.querySelector(".eqno")?.firstChild.textContent ?? "";
    const text = document.createElement(holder.localName);
    text.textContent = attributes.display ? `$$${tex}$$ ${number}` : `$${tex}$`;
    holder.after(text);
    holder.style.setProperty("display", "none", "important");
    if (holder.contains(range.startContainer)) whole.setStart(text, 0);
    if (holder.contains(range.endContainer)) whole.setEnd(text, 1);
    return () => {
      text.remove();
      holder.style.removeProperty("display");
    };
  });
  selection.setBaseAndExtent(whole.startContainer, whole.startOffset, whole.endContainer, whole.endOffset);
  requestAnimationFrame(() => {
    undoing.forEach((undo) => undo());
    selection.setBaseAndExtent(anchorNode, anchorOffset, focusNode, focusOffset);
  });
});

// A triple click would select a paragraph only as far as the next formula.
addEventListener("click", ({ detail, target }) => {
  const paragraph = detail === 3 && target.closest("p");
  if (paragraph && paragraph.querySelector("mjx-container")) getSelection().selectAllChildren(paragraph);
});
