// Wakes the explorers of a page of the static site, each when its data is there.

const { keepInAddress, run } = sp;
// After Back or a reload the browser returns to where the reader was, and we must not scroll.
const isFreshVisit = performance.getEntriesByType("navigation")[0]?.type === "navigate";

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
  const bottom = () => root.getBoundingClientRect().bottom;
  const before = bottom();
  const explorer = wake(root);
  // One that grows above the window would push the text down, where scrolling is not anchored.
  if (isFreshVisit && root.offsetParent && before < innerHeight / 4) {
    await explorer.redraw();
    scrollBy({ top: bottom() - before, behavior: "instant" });
  }
  return explorer;
}

const roots = [...document.querySelectorAll(".sp-explorer")];
if (roots.length) keepInAddress(new Map(roots.map((root) => [root, whenAwake(root)])), isFreshVisit);
