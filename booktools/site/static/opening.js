// Written into the head of each page, to run before anything is painted.
{
  const { dataset, classList } = document.documentElement;
  // The theme would settle "auto" only once its script arrives, and restyle the whole page.
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = dataset.mode === "auto" ? preferred : dataset.mode;

  // A page that opens at its top adds its sections in order, the later ones once its explorers work.
  // It only grows downwards, so nothing jumps even where the browser does not anchor the scroll.
  const PATIENCE = 4000;
  const pause = (time) => new Promise((next) => setTimeout(next, time));
  const visit = performance.getEntriesByType("navigation")[0];
  const addSections = async () => {
    const deadline = performance.now() + PATIENCE;
    const isBusy = () => document.readyState !== "complete" || document.querySelector(".sp-explorer[aria-busy]");
    const explorer = document.querySelector(".sp-explorer");
    let urgent = Boolean(explorer);
    for (const section of document.querySelectorAll(".bd-article > section > section")) {
      urgent &&= Boolean(section.compareDocumentPosition(explorer) & Node.DOCUMENT_POSITION_FOLLOWING);
      if (!urgent) {
        while (isBusy() && performance.now() < deadline) await pause(100);
        await pause(50);
      }
      section.classList.add("sp-laid-out");
    }
    showAll();
  };
  const showAll = () => {
    if (!classList.contains("sp-loading")) return;
    classList.remove("sp-loading");
    // The theme now measures what scrolls.
    dispatchEvent(new Event("resize"));
  };
  if (visit?.type === "navigate" && !location.hash && !visit.name.includes("#")) {
    classList.add("sp-loading");
    document.addEventListener("readystatechange", addSections, { once: true });
    addEventListener("click", ({ target }) => target.closest?.("a[href*='#']") && showAll(), true);
    // End, Tab or a search in the page.
    addEventListener("keydown", showAll, true);
  }
}
