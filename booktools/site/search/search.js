// The search page: shows what Pagefind finds for ?q=, a few pages at a time.
(() => {
  const PAGES_AT_ONCE = 5;
  const SECTIONS_A_PAGE = 2;
  const RANKING = { pageLength: 0.1, metaWeights: { title: 5, headings: 1, aims: 0.5 } };
  // What a reader may type, and the book's word for it. Pagefind sees to accents and endings.
  const IN_THE_BOOK = [
    [/\b(lab|neighb|behavi|col|fav|rum)or(?!at)/g, "$1our"],
    [/\b(\w{3,})([iy])z(e|es|ed|ers?|ing|ations?)\b/g, "$1$2s$3"],
    [/\b(defen|licen)se/g, "$1ce"],
    [/\bcenter/g, "centre"],
    [/\bwater fill/g, "waterfill"],
    [/\bmini?max\b/g, "min max"],
    [/\bpage rank/g, "pagerank"],
    [/\bbest responses?\b/g, "best reply"],
    [/\b(covid( ?19)?|coronavirus)\b/g, "pandemic"],
    [/\bhub (and |& )?spokes?\b/g, "star"],
    [/\bstrategic complement\w*/g, "complements"],
    [/\binput output matri(x|ces)\b/g, "input output table"],
    [/\b(threshold budgets?|budget thresholds?)\b/g, "threshold regime"],
    [/\b(citations?|bibtex)\b/g, "cite"],
    [/^(define|definition of) /, ""],
  ];
  // Nearly every page has these, so they would only mark the wrong words in a snippet.
  const SMALL_WORDS = new Set("a an and are can do does for how i in is of on the to what why".split(" "));

  const root = new URL(document.documentElement.dataset.content_root, location.href);
  const field = document.querySelector(".bd-search-container input");
  const status = document.getElementById("sp-search-status");
  const list = document.getElementById("search-results");

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function inTheBooksWords(query) {
    const plain = query.toLowerCase().replace(/[\s\-–—]+/g, " ");
    const reworded = IN_THE_BOOK.reduce((text, [typed, ours]) => text.replace(typed, ours), plain);
    const words = reworded.match(/[\p{Letter}\p{Number}_.'’]+/gu) ?? [];
    const telling = words.filter((word) => !SMALL_WORDS.has(word));
    return telling.length ? telling : words;
  }

  function strength(section) {
    return section.weighted_locations.reduce((sum, word) => sum + word.balanced_score, 0);
  }

  // An excerpt from the top of a section would repeat its heading. Pagefind escapes all but marks.
  function quote({ title, excerpt, plain_excerpt: plain }) {
    const repeated = plain.startsWith(title) ? title.split(" ").length : 0;
    const words = excerpt.split(" ").slice(repeated).join(" ");
    return element("span", { innerHTML: words.replace(/ ([.,;:])/g, "$1") }); // It pads bold words.
  }

  function describe(page) {
    const best = [...page.sub_results].sort((a, b) => strength(b) - strength(a));
    const sections = best.slice(0, SECTIONS_A_PAGE).map((section) => {
      const link = section.anchor ? element("a", { href: section.url }, section.title) : "";
      return element("p", {}, link, quote(section));
    });
    const title = element("h2", {}, element("a", { href: page.url }, page.meta.title));
    return element("section", { className: "sp-found" }, title, ...sections);
  }

  async function show(results) {
    const pages = await Promise.all(results.slice(0, PAGES_AT_ONCE).map((result) => result.data()));
    const shown = pages.map(describe);
    list.append(...shown);
    if (results.length > PAGES_AT_ONCE) {
      const more = element("button", { className: "sp-more-results" }, "More results");
      more.onclick = async () => {
        more.remove();
        const [first] = await show(results.slice(PAGES_AT_ONCE));
        first.querySelector("a").focus();
      };
      list.append(more);
    }
    return shown;
  }

  // Pagefind shortens an unknown word until something matches, so "Markov" would find "marks".
  // Allow a word that the book has with any ending, or that is wrong only in its last two letters.
  async function isKnown(pagefind, word) {
    if ((await pagefind.search(`"${word}"`)).results.length) return true;
    const [best] = (await pagefind.search(word)).results;
    const start = word.slice(0, Math.max(5, word.length - 2));
    return best !== undefined && (await best.data()).content.toLowerCase().includes(start);
  }

  async function searchWithPagefind(query) {
    const pagefind = await import(new URL("_static/pagefind/pagefind.js", root));
    await pagefind.options({
      baseUrl: root.pathname,
      excerptEllipsis: "…",
      noWorker: true,
      ranking: RANKING,
    });
    const [kept, leftOut] = [[], []];
    let results = [];
    // A page must hold every word, so a word that would leave no page is left out.
    for (const word of inTheBooksWords(query)) {
      const known = await isKnown(pagefind, word);
      const narrowed = known ? (await pagefind.search([...kept, word].join(" "))).results : [];
      (narrowed.length ? kept : leftOut).push(word);
      if (narrowed.length) results = narrowed;
    }
    await show(results);
    const count = results.length === 1 ? "One page matches" : `${results.length} pages match`;
    const without = leftOut.length ? `, leaving out “${leftOut.join(" ")}”` : "";
    status.textContent = results.length
      ? `${count} “${query}”${without}.`
      : `Nothing matches “${query}”. Try fewer words, or other ones.`;
  }

  // Pagefind needs a server and WebAssembly. Sphinx's search needs neither, and reads ?q= itself.
  function searchWithSphinx() {
    status.textContent = "";
    for (const file of ["_static/language_data.js", "_static/searchtools.js", "searchindex.js"]) {
      document.head.append(element("script", { src: new URL(file, root), async: false }));
    }
  }

  const query = new URLSearchParams(location.search).get("q")?.trim();
  if (!query) return field.focus();
  field.value = query;
  status.textContent = "Searching…";
  if (location.protocol === "file:" || !globalThis.WebAssembly) searchWithSphinx();
  else searchWithPagefind(query).catch(searchWithSphinx);
})();
