// Gets a page ready for paper. The rest is in book.css.
(() => {
  const { dataset } = document.documentElement;
  let readersTheme;
  const drawings = [];

  addEventListener("beforeprint", () => {
    readersTheme ??= dataset.theme;
    dataset.theme = "light";
    // Only the style sheet will know the paper's width, so tell it how many ems each formula needs.
    const formulas = [...document.querySelectorAll("mjx-container[display] > mjx-math")];
    const widths = formulas.map((formula) => formula.offsetWidth / parseFloat(getComputedStyle(formula).fontSize));
    formulas.forEach((formula, i) => formula.style.setProperty("--sp-ems", widths[i] || 1));
    // The lab draws in the screen's pixels. With a viewBox it shrinks to fit, and is not cropped.
    for (const drawing of document.querySelectorAll(".sp-view svg:not([viewBox])")) {
      drawing.setAttribute("viewBox", `0 0 ${drawing.clientWidth} ${drawing.clientHeight}`);
      drawings.push(drawing);
    }
  });

  addEventListener("afterprint", () => {
    dataset.theme = readersTheme ?? dataset.theme;
    readersTheme = undefined;
    drawings.splice(0).forEach((drawing) => drawing.removeAttribute("viewBox"));
  });
})();
