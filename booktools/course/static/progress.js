// Ticks the chapters that are done, and clears the answers. Every page holds this, so keep it short.
{
  const panel = document.currentScript.parentNode;
  const chapters = JSON.parse(panel.dataset.questions);
  // Forks on one host share a storage, so the keys hold the book's folder.
  const prefix = `shockprot-answers:${new URL(document.documentElement.dataset.content_root, location).pathname}#`;
  const read = (id) => {
    try {
      return JSON.parse(localStorage.getItem(prefix + id)) ?? {};
    } catch {
      return {};
    }
  };
  const isSolved = ({ solved }) => Number.isInteger(solved?.[0]);
  const isAnswered = (record) => record.version === 1 && (typeof record.answer === "string" || isSolved(record));
  const refresh = () => {
    for (const link of document.querySelectorAll(".bd-links a")) {
      link.querySelector(".sp-done")?.remove();
      const records = chapters[link.pathname.replace(/.*\/|\.html$/g, "")]?.split(" ").map(read);
      if (records?.every(isAnswered) && records.some(isSolved)) link.append(panel.querySelector(".sp-done").cloneNode(true));
    }
    dispatchEvent(new Event("sp-answers"));
  };
  const say = (text) => (panel.querySelector("[role=status]").textContent = text);
  panel.querySelector("button").onclick = () => {
    if (!confirm("Clear all your answers in this book, and all the code that you wrote in it?")) return;
    for (const key of Object.keys(localStorage)) if (key.startsWith(prefix)) localStorage.removeItem(key);
    refresh();
    say("Cleared.");
  };
  addEventListener("sp-answers", () => say(localStorage instanceof Storage ? "" : "This browser will not keep new answers."));
  addEventListener("storage", refresh);
  addEventListener("pageshow", refresh);
  globalThis.shockprotAnswers = { prefix, read, refresh };
  refresh();
}
