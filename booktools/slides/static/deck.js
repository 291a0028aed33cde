// Shows the slides one by one with reveal.js, or leaves them as a column to read: the handout.
(() => {
  // A small frame, scaled up to the screen, makes an explorer's own type large enough to project.
  const FRAME = { width: 800, height: 450 };
  const NARROWEST = 640;
  const SMALLEST = 0.6;
  // A chart is magnified within these bounds, as far as leaves it this share of its height in the book.
  const ZOOM = { least: 1.15, most: 1.3, share: 0.85 };

  function wake(template, fillSlide) {
    const root = document.importNode(template.content.firstElementChild, true);
    template.replaceWith(root);
    const { spec, values } = JSON.parse(root.querySelector("script").textContent);
    if (fillSlide) {
      // A chart reads its height when it is first drawn, and takes what the slide has left.
      const pictures = [...root.querySelectorAll(".sp-panel .sp-picture")];
      for (const picture of pictures) picture.style.height = "";
      const room = Math.max(...pictures.map((picture) => picture.clientHeight));
      pictures.forEach((picture, i) => {
        const zoom = room / (ZOOM.share * spec.panels[i].spec.height);
        picture.style.setProperty("--zoom", Math.min(Math.max(zoom, ZOOM.least), ZOOM.most));
        Object.defineProperty(spec.panels[i].spec, "height", { enumerable: true, get: () => picture.clientHeight });
      });
    }
    globalThis.shockprot.run(root, spec, values);
  }

  const wakeAll = (within, fillSlide) => within.querySelectorAll("template.explorer").forEach((one) => wake(one, fillSlide));

  function fitFormulas(within) {
    for (const formula of within.querySelectorAll(".body mjx-container[display] > mjx-math")) {
      const ratio = (formula.parentElement.clientWidth - 2) / formula.offsetWidth;
      if (ratio < 1 && !formula.style.fontSize) formula.style.fontSize = `${Math.max(ratio, SMALLEST)}em`;
    }
  }

  // reveal.js already leaves the keys of an input alone.
  const isForTheDeck = ({ target, key, defaultPrevented }) =>
    !defaultPrevented && !target.matches("select") && !(key === " " && target.matches("button"));

  // A presenter's remote sends Page Up and Page Down, which must work after a slider was touched.
  function leaveControl(event) {
    if (!event.target.matches("input, select")) return;
    if (["PageUp", "PageDown", "Escape"].includes(event.key)) event.target.blur();
    if (event.key === "Escape") event.stopPropagation();
  }

  // A vote's answer is a step of its slide, so that whatever turns the slides shows it on the way.
  function stepThroughVotes(Reveal) {
    for (const box of document.querySelectorAll(".sp-predict")) box.append(Object.assign(document.createElement("span"), { className: "fragment", hidden: true }));
    const isAnswered = (box) => box.querySelector(".sp-reply .sp-answer") !== null;
    const unlessInStep = (mend) => () => {
      const box = Reveal.getConfig().fragments && Reveal.getCurrentSlide().querySelector(".sp-predict");
      if (box && isAnswered(box) !== box.querySelector(".fragment").matches(".visible")) mend(box);
    };
    const moveAnswer = unlessInStep((box) => box.querySelector(".settle").show(!isAnswered(box)));
    const moveStep = unlessInStep((box) => (isAnswered(box) ? Reveal.nextFragment() : Reveal.prevFragment()));
    for (const name of ["ready", "slidechanged", "fragmentshown", "fragmenthidden"]) Reveal.on(name, moveAnswer);
    for (const name of ["click", "submit"]) document.querySelector(".slides").addEventListener(name, moveStep);
  }

  function present() {
    const { Reveal, RevealNotes } = globalThis;
    const [frame, bar] = [".deck", ".deck-bar"].map((name) => document.querySelector(name));
    document.body.className = "presenting";
    frame.classList.add("reveal");

    function arrive({ currentSlide, indexh }) {
      if (frame.contains(document.activeElement)) document.activeElement.blur();
      // Neighbouring slides are laid out, though unseen, and Tab would reach their controls.
      for (const slide of Reveal.getSlides()) slide.inert = slide !== currentSlide && !Reveal.isOverview();
      bar.querySelector("span").textContent = `${indexh + 1} / ${Reveal.getTotalSlides()}`;
      fitFormulas(currentSlide);
      wakeAll(currentSlide, true);
    }

    const actions = { prev: () => Reveal.prev(), next: () => Reveal.next(), notes: () => Reveal.getPlugin("notes").open() };
    bar.addEventListener("click", ({ target }) => actions[target.name]?.());
    bar.hidden = settings.has("receiver");
    addEventListener("keydown", leaveControl, true);
    stepThroughVotes(Reveal);
    Reveal.initialize({
      ...FRAME,
      margin: 0,
      maxScale: 10,
      display: "flex",
      center: false,
      controls: false,
      transition: "none",
      hash: true,
      scrollActivationWidth: null,
      keyboardCondition: isForTheDeck,
      plugins: [RevealNotes],
    });
    for (const name of ["ready", "slidechanged", "overviewshown", "overviewhidden"]) Reveal.on(name, arrive);
    const settle = () => Reveal.getCurrentSlide().querySelector(".settle")?.click();
    Reveal.addKeyBinding({ keyCode: 65, key: "A", description: "Show or hide the answer to a vote" }, settle);
  }

  function hand() {
    document.body.classList.toggle("with-notes", settings.has("handout"));
    fitFormulas(document);
    wakeAll(document, false);
    document.querySelector(".slides").children[Number(location.hash.split("/")[1])]?.scrollIntoView();
  }

  // The speaker view shows the deck in small frames, which it marks as receivers.
  const settings = new URLSearchParams(location.search);
  const isWide = innerWidth >= NARROWEST && !settings.has("handout");
  if (isWide || settings.has("present") || settings.has("receiver")) present();
  else hand();
})();
