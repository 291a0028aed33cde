// Brings a page's boxes to life. All that only a working student needs is fetched on first use.
/* global BUILT, Box, element, load */

const page = { boxes: [], pythonScript: BUILT.python };

async function bringEditors() {
  if (!BUILT.editor) return;
  try {
    await load(BUILT.editor);
  } catch {
    return; // The text areas serve, and the next visit to one tries again.
  }
  // On a phone the editors wrap their lines, so those above would push this box down.
  const place = document.activeElement.closest("[data-exercise]");
  const top = place?.getBoundingClientRect().top;
  page.boxes.forEach((box) => box.useEditor());
  if (place) scrollBy({ top: place.getBoundingClientRect().top - top, behavior: "instant" });
}

// Calls one of the tools, and says so if they cannot be had.
async function use(tool, root) {
  let tools;
  try {
    tools = await load(BUILT.tools);
  } catch (failure) {
    if (tool === "prepare") return;
    const link = document.querySelector("[data-exercise] a[download]").cloneNode(true);
    const words = element("p", "", `${failure.message} Or copy your code into the notebook: `, link, ".");
    root.querySelector("[role=status]").replaceChildren(words);
    words.scrollIntoView({ block: "nearest" });
    return;
  }
  await tools[tool](root, page);
}

for (const root of document.querySelectorAll("[data-exercise]")) {
  let hasStarted = false;
  const edited = () => {
    if (!hasStarted) use("prepare", root);
    hasStarted = true;
  };
  const run = () => {
    bringEditors(); // A text area cannot mark the line of an error.
    use("check", root);
  };
  const box = new Box(root, { entered: bringEditors, edited, run });
  page.boxes.push(box);
  root.querySelector("[data-do=check]").onclick = run;
  root.querySelector("[data-do=restart]").onclick = () => box.restart();
  root.querySelector("[data-do=download]").onclick = () => use("download", root);
}
for (const root of document.querySelectorAll("[data-shows]")) {
  root.querySelector("[data-do=show]").onclick = () => use("show", root);
}
// The page's other links to its notebook bring the student's code too.
for (const link of document.querySelectorAll("a[href*='_sources/'][href$='.ipynb']")) {
  link.addEventListener("click", (event) => {
    const written = page.boxes.filter((box) => box.code !== box.starter).at(-1);
    if (!written) return;
    event.preventDefault();
    use("download", written.root);
  });
}

addEventListener("sp-answers", () => page.boxes.forEach((box) => box.restore()));
addEventListener("beforeunload", (event) => page.boxes.some((box) => box.isUnsaved) && event.preventDefault());
