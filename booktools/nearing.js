// Fetches an explorer's data when the reader nears it. lazy.py has moved that out of the page.
// This runs before the explorers' own script, so that the two arrive side by side.
(() => {
  const REACH = "150% 0px"; // Of the window's height, above and below it.
  const asked = new Set();
  const notices = new Map();
  const holders = new Map([...document.querySelectorAll("script[data-source]")].map((holder) => [holder.parentElement, holder]));

  function apologise(root) {
    const notice = Object.assign(document.createElement("p"), { className: "sp-notice", textContent: "This explorer did not arrive. " });
    const again = Object.assign(document.createElement("button"), { type: "button", textContent: "Try again" });
    notice.setAttribute("role", "alert");
    again.addEventListener("click", () => fetchData(root));
    notice.append(again);
    root.prepend(notice);
    return notice;
  }

  function fetchData(root) {
    if (asked.has(root)) return;
    asked.add(root);
    const holder = holders.get(root);
    const script = Object.assign(document.createElement("script"), { src: holder.dataset.source });
    script.onload = script.onerror = () => {
      script.remove();
      notices.get(root)?.remove();
      if (script.data) {
        holder.textContent = script.data;
        root.dispatchEvent(new Event("sp-arrived"));
      } else {
        asked.delete(root);
        notices.set(root, apologise(root));
      }
    };
    document.head.append(script);
  }

  const watcher = new IntersectionObserver(
    (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => fetchData(entry.target)),
    { rootMargin: REACH },
  );
  for (const root of holders.keys()) {
    // The lab's views change size on waking, which is best over before the reader is among them.
    if (root.querySelector("[data-view]")) fetchData(root);
    else watcher.observe(root);
  }

  const fetchAll = () => holders.forEach((_, root) => fetchData(root));
  addEventListener("sp-fetch-all", fetchAll);
  // A sleeping explorer's controls are disabled, so the Tab key would pass them by.
  addEventListener("keydown", ({ key }) => key === "Tab" && fetchAll());
})();
