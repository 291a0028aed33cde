// Fetches an explorer's data when the reader nears it. lazy.py has moved that out of the page.
// This runs before the explorers' own script, so that the two arrive side by side.
(() => {
  const REACH = 3500; // Pixels from the top of the window. A slow line needs that much warning.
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
    root.setAttribute("aria-busy", "true"); // Until it is drawn.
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
        root.removeAttribute("aria-busy");
        notices.set(root, apologise(root));
      }
    };
    document.head.append(script);
  }

  // The lab's views change size on waking, which is best over before the reader is among them.
  const isWanted = (root) => root.querySelector("[data-view]") || (root.offsetParent && Math.abs(root.getBoundingClientRect().top) < REACH);

  // An IntersectionObserver would report only after the page's other scripts have run.
  function look() {
    for (const root of holders.keys()) if (!asked.has(root) && !notices.has(root) && isWanted(root)) fetchData(root);
  }
  for (const change of ["DOMContentLoaded", "scroll", "resize", "toggle"]) addEventListener(change, look, { capture: true, passive: true });
  look();

  const fetchAll = () => holders.forEach((_, root) => fetchData(root));
  addEventListener("sp-fetch-all", fetchAll);
  // A sleeping explorer's controls are disabled, so the Tab key would pass them by.
  addEventListener("keydown", ({ key }) => key === "Tab" && fetchAll());
})();
