// One box's record in the browser's storage. docs/course.md has the format.
/* exported memoryOf */

// `forgotten` runs when the record is cleared, here or in another tab.
function memoryOf(box, forgotten) {
  const store = globalThis.shockprotAnswers; // From progress.js. Slides have none, so votes are not kept.
  if (!store) return { read: () => ({}), write() {} };
  const { id } = box.querySelector(".sp-question").dataset;
  const read = () => (store.read(id).version === 1 ? store.read(id) : {});
  let wasKept = Boolean(read().version);

  addEventListener("sp-answers", () => {
    const isKept = Boolean(read().version);
    if (wasKept && !isKept) forgotten();
    wasKept = isKept;
  });

  function write(record) {
    if (store.read(id).version > 1) return; // A later release of the book wrote this one.
    try {
      localStorage.setItem(store.prefix + id, JSON.stringify({ version: 1, ...record }));
    } catch {
      return; // Storage has filled up since the page opened. The answer is still marked.
    }
    store.refresh();
  }

  return { read, write };
}
