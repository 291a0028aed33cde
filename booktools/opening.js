// Written into the head of each page, to run before anything is painted.
{
  const { dataset, classList } = document.documentElement;
  // The theme would settle "auto" only once its script arrives, and restyle the whole page.
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = dataset.mode === "auto" ? preferred : dataset.mode;

  // A page that opens at its top adds its sections in order, and the later ones once it has loaded.
  // It only grows downwards, so nothing jumps even where the browser does not anchor the scroll.
  const [TIME_TO_DRAW, PATIENCE] = [300, 4000];
  const pause = (time) => new Promise((next) => setTimeout(next, time));
  const visit = performance.getEntriesByType("navigation")[0];
  const addSections = async () => {
    const load = new Promise((done) => addEventListener("load", done));
    const loaded = Promise.race([load.then(() => pause(TIME_TO_DRAW)), pause(PATIENCE)]);
    const explorer = document.querySelector(".sp-explorer");
    let urgent = Boolean(explorer);
    for (const section of document.querySelectorAll(".bd-article > section > section")) {
      urgent &&= Boolean(section.compareDocumentPosition(explorer) & Node.DOCUMENT_POSITION_FOLLOWING);
      if (!urgent) await loaded.then(() => pause(30));
      section.classList.add("sp-laid-out");
    }
    showAll();
  };
  const showAll = () => {
    if (!classList.contains("sp-loading")) return;
    classList.remove("sp-loading");
    dispatchEvent(new Event("resize")); // The theme now measures what scrolls.
  };
  if (visit?.type === "navigate" && !location.hash && !visit.name.includes("#")) {
    classList.add("sp-loading");
    document.addEventListener("readystatechange", addSections, { once: true });
    addEventListener("click", ({ target }) => target.closest?.("a[href*='#']") && showAll(), true);
    addEventListener("keydown", showAll, true); // End, Tab or a search in the page.
  }
}
