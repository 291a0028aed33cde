// Wakes the explorers of a page of the static site, each when its data is there.
(() => {
  const { keepInAddress, run } = globalThis.shockprot;

  function wake(root) {
    const { spec, values } = JSON.parse(root.querySelector("script").textContent);
    const explorer = run(root, spec, values);
    const form = root.querySelector(".sp-controls");
    new ResizeObserver(() => {
      const pinned = form.offsetHeight + root.querySelector(".sp-readout").offsetHeight;
      root.classList.toggle("sp-pinned", pinned < 0.36 * innerHeight);
      root.style.setProperty("--sp-controls", `${form.offsetHeight}px`);
    }).observe(form);
    return explorer;
  }

  // The site's nearing.js fills an empty script, and says when it has.
  const arrival = (root) => new Promise((arrived) => root.addEventListener("sp-arrived", arrived));
  async function whenAwake(root) {
    if (!root.querySelector("script").textContent) await arrival(root);
    return wake(root);
  }

  const roots = [...document.querySelectorAll(".sp-explorer")];
  if (roots.length) keepInAddress(new Map(roots.map((root) => [root, whenAwake(root)])));
})();
