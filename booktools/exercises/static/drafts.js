// One exercise's code in the browser's storage. docs/code-exercises.md has the format.
/* exported draftOf */

const NOT_SAVED = "Before you leave, copy your code or press Download notebook.";

function draftOf(name, starter) {
  const store = globalThis.shockprotAnswers; // From progress.js, whose button clears these too.
  const id = `code-${name}`;
  const isLater = () => store.read(id).version > 1;

  function read() {
    const record = store.read(id);
    const isWhole = record.version === 1 && typeof record.code === "string";
    return isWhole ? { starter, ...record } : { code: starter, starter };
  }

  // Returns why the code was not saved, or nothing.
  function write(code) {
    if (isLater()) return `A later edition of the book has saved code for this exercise, so this page leaves it alone and saves nothing. ${NOT_SAVED}`;
    try {
      if (code === starter) localStorage.removeItem(store.prefix + id);
      else localStorage.setItem(store.prefix + id, JSON.stringify({ version: 1, code, starter }));
      if (localStorage instanceof Storage) return ""; // And not the stand-in of storage-guard.js.
    } catch {
      // It has filled up since the page opened.
    }
    return `Your code is not being saved, because this browser's storage is blocked or full. ${NOT_SAVED}`;
  }

  return { read, write };
}
