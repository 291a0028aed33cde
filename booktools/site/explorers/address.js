// Keeps the settings of a page's explorers in its address. docs/explorers.md gives the format.

const VERSION = "1";
const DAMAGED = "This link is damaged, perhaps cut short when it was copied.";
const FOREIGN = "This link holds settings that this page does not have.";
const PAUSE = 400; // Milliseconds.
const VISITED = { visited: true }; // Marks a step of the history, to tell Back from a new link.

const option = {
  write: String,
  read: (text, control) => control.values.find((value) => String(value) === text),
};
const amount = {
  write: String,
  read: (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined),
};
const codec = (control) => sp.codecs?.[control.kind] ?? (control.values ? option : amount);

function adler32(pairs) {
  let [a, b] = [1, 0];
  for (const byte of new TextEncoder().encode(pairs.map((pair) => pair.join("=")).join("&"))) {
    b = (b + (a = (a + byte) % 65521)) % 65521;
  }
  return (b * 65536 + a).toString(16);
}

// Chat programs end a link at a bracket or an asterisk, but pass commas and semicolons.
const quote = (text) =>
  encodeURIComponent(text)
    .replace(/%2C|%3B/g, decodeURIComponent)
    .replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);

const settingsOf = ({ spec, root }, values) =>
  spec.controls.map((control) => [`${root.dataset.number}.${control.name}`, codec(control).write(values[control.name])]);

// A link names an explorer by the tag `explorer-N` on its cell, so its place on the page is free.
// booktools/site/explorer_numbers.py sees that no two have the same.
const numberOf = (root) => root.closest(".cell")?.className.match(/(?:^| )tag_explorer-([1-9]\d*)(?: |$)/)?.[1] ?? "1";

function fragment(settings, at) {
  const pairs = [["link", VERSION], ["at", at], ...settings, ["check", adler32(settings)]];
  return `#${pairs.map((pair) => pair.map(quote).join("=")).join("&")}`;
}

// The changes that a link asks of each explorer. It throws rather than return a part of them.
function read(fields, explorers) {
  if (Number(fields.get("link")) > Number(VERSION)) throw new Error("This link was made by a later edition of the book.");
  const settings = [...fields].filter(([key]) => !["link", "at", "check"].includes(key));
  const check = fields.get("check")?.replace(/\W+$/, ""); // A sentence's full stop may have come along.
  if (fields.get("link") !== VERSION || check !== adler32(settings)) throw new Error(DAMAGED);
  if (!settings.length || new Map(settings).size < settings.length) throw new Error(DAMAGED);
  const changes = new Map();
  for (const [key, text] of settings) {
    const explorer = explorers.find(({ root }) => key.startsWith(`${root.dataset.number}.`));
    const name = key.slice(key.indexOf(".") + 1);
    const control = explorer?.spec.controls.find((control) => control.name === name);
    const value = control && codec(control).read(text, control, explorer);
    if (value === undefined) throw new Error(FOREIGN);
    changes.set(explorer, { ...changes.get(explorer), [name]: value });
  }
  for (const [explorer, wanted] of changes) if (!explorer.allows(wanted)) throw new Error(FOREIGN);
  return changes;
}

// `waking` maps the root of each explorer, in the page's order, to a promise of that explorer.
function keepInAddress(waking, isFreshVisit) {
  const roots = [...waking.keys()];
  const notice = Object.assign(document.createElement("p"), { className: "sp-notice", role: "alert" });
  const linked = new Set();
  let lastActive = -PAUSE;
  let timer;

  function write(at) {
    clearTimeout(timer);
    const settings = roots.filter((root) => linked.has(root)).flatMap((root) => settingsOf(root.explorer, root.explorer.values));
    history.replaceState(VISITED, "", fragment(settings, at));
    lastActive = performance.now();
  }

  // A lone change is written at once, and a run of them when it pauses. Each write slows the next
  // drawing, and Safari allows only a hundred in half a minute, which a held key would pass.
  function writeSoon(at) {
    clearTimeout(timer);
    timer = setTimeout(write, performance.now() - lastActive < PAUSE ? PAUSE : 0, at);
    lastActive = performance.now();
  }

  // Only a new link scrolls. Back leaves that to the browser.
  async function follow(isNew) {
    clearTimeout(timer); // Or settings that wait to be written would replace the new address.
    const hash = location.hash.slice(1);
    const isStump = hash && "link".startsWith(hash) && !document.getElementById(hash);
    if (!isStump && !/[=&]|%(25)*3D/i.test(hash)) {
      // A heading's anchor has just replaced the settings, so they join it.
      if (linked.size) write(hash);
      return;
    }
    const fields = new URLSearchParams(hash);
    const target = document.getElementById(fields.get("at")) ?? roots[0];
    const goTo = (element) => isNew && element.scrollIntoView({ behavior: "instant" });
    history.replaceState(VISITED, "");
    goTo(target);
    const named = roots.filter((root) => [...fields.keys()].some((key) => key.startsWith(`${root.dataset.number}.`)));
    if (!named.every((root) => root.explorer)) {
      dispatchEvent(new Event("sp-fetch-all"));
      await Promise.all(named.map((root) => waking.get(root)));
      if (location.hash.slice(1) !== hash) return;
    }
    const explorers = named.map((root) => root.explorer);
    try {
      for (const [explorer, changes] of read(fields, explorers)) explorer.set(changes);
      if (linked.size) write(target.id);
    } catch (error) {
      const root = target.closest(".sp-explorer") ?? roots[0];
      notice.textContent = `${error.message} Nothing was taken from it; ask the sender for it again.`;
      root.prepend(notice);
      goTo(root);
    }
  }

  roots.forEach((root) => {
    root.id = `explorer-${(root.dataset.number = numberOf(root))}`;
    root.addEventListener("sp-change", ({ detail }) => {
      linked.add(root);
      if (!detail.final) return;
      notice.remove();
      writeSoon(root.id);
    });
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy link", disabled: true });
    waking.get(root).then(() => (button.disabled = false));
    const said = Object.assign(document.createElement("span"), { ariaLive: "polite" });
    root.querySelector(".sp-actions").append(button, said);
    button.addEventListener("click", async () => {
      linked.add(root);
      write(root.id);
      try {
        await navigator.clipboard.writeText(location.href);
        said.textContent = "Copied";
      } catch {
        said.textContent = "Copy it from the address bar";
      }
      setTimeout(() => (said.textContent = ""), 4000);
    });
  });

  addEventListener("hashchange", () => follow(!history.state?.visited));
  follow(isFreshVisit);
}

sp.keepInAddress = keepInAddress;
