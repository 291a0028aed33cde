// Controls and remembered replies change the boxes' heights. Safari would let that push away the
// heading that a link led to. After Back or a reload, the browser's place already allows for them.
/* global awakenPrediction, awakenPractice */
const cameByLink = performance.getEntriesByType("navigation")[0]?.type === "navigate";
const linked = cameByLink && document.querySelector(".bd-article :target");
const topBefore = linked && scrollY > 0 ? linked.getBoundingClientRect().top : null;

document.querySelectorAll(".sp-predict").forEach(awakenPrediction);
document.querySelectorAll(".sp-practice").forEach(awakenPractice);

if (topBefore !== null) {
  const moved = linked.getBoundingClientRect().top - topBefore;
  if (Math.abs(moved) >= 1) scrollBy({ top: moved, behavior: "instant" });
}
