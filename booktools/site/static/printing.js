// Gets a page ready for paper. The rest is in book.css.
(() => {
  const { dataset } = document.documentElement;
  let readersTheme;

  addEventListener("beforeprint", () => {
    readersTheme ??= dataset.theme;
    dataset.theme = "light";
    // Only the style sheet will know the paper's width, so tell it how many ems each formula needs.
    const formulas = [...document.querySelectorAll("mjx-container[display] > mjx-math")];
    const widths = formulas.map((formula) => formula.offsetWidth / parseFloat(getComputedStyle(formula).fontSize));
    formulas.forEach((formula, i) => formula.style.setProperty("--sp-ems", widths[i] || 1));
  });

  addEventListener("afterprint", () => {
    dataset.theme = readersTheme ?? dataset.theme;
    readersTheme = undefined;
  });
})();
