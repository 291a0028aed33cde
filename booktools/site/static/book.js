// Small repairs to a page's reading comfort. The page is complete without them.
(() => {
  // Shrink displayed formulas a little to fit a narrow screen, and let the keyboard reach whatever
  // still scrolls sideways. Sizes are watched because unfolding a solution reveals more of both.
  const SMALLEST = 0.7;

  function fit(formula) {
    const drawn = formula.firstElementChild;
    drawn.style.fontSize = "";
    const ratio = (formula.clientWidth - 4) / drawn.offsetWidth;
    if (ratio < 1) drawn.style.fontSize = `${Math.max(ratio, SMALLEST)}em`;
  }

  const widths = new WeakMap();
  const watcher = new ResizeObserver((entries) => {
    const resized = entries.map(({ target }) => target).filter((el) => widths.get(el) !== el.clientWidth);
    requestAnimationFrame(() => {
      for (const element of resized) {
        widths.set(element, element.clientWidth);
        if (element.matches("mjx-container") && element.clientWidth) fit(element);
        if (element.scrollWidth > element.clientWidth) element.tabIndex = 0;
      }
    });
  });
  const watch = (root) =>
    root.querySelectorAll(":is(pre, div.math, mjx-container[display])").forEach((element) => watcher.observe(element));

  const article = document.querySelector(".bd-article");
  if (!article) return;
  watch(article);
  article.addEventListener("sp-content", ({ target }) => watch(target));
})();
