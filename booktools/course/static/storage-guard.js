// The theme's scripts stop at the first use of a blocked or full localStorage, and take the contents
// button with them. They get a stand-in, which holds whatever can still be read and lasts for the page.
try {
  localStorage.setItem("sp-probe", " ".repeat(99));
  localStorage.getItem("sp-probe");
  localStorage.removeItem("sp-probe");
} catch {
  let real;
  const attempt = (action) => {
    try {
      action();
    } catch {
      // The stand-in does without.
    }
  };
  const kept = Object.create({
    getItem: (key) => kept[key] ?? null,
    setItem: (key, value) => (kept[key] = String(value)),
    removeItem: (key) => delete kept[key] && attempt(() => real.removeItem(key)),
  });
  attempt(() => Object.assign(kept, (real = localStorage)));
  Object.defineProperty(window, "localStorage", { value: kept });
}
