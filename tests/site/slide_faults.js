// What is wrong with the slide on show. Sizes are in points of a 13⅓ by 7½ inch slide.
() => {
  const slide = Reveal.getCurrentSlide();
  const frame = slide.getBoundingClientRect();
  const points = 540 / frame.height;
  const faults = new Set();
  const name = (element) => `${element.localName}.${element.getAttribute("class") ?? ""} “${element.textContent.trim().slice(0, 30)}”`;
  const seen = (element) => element.checkVisibility({ visibilityProperty: true }) && !element.closest("mjx-assistive-mml, .sp-spoken");
  const within = (inner, outer) =>
    inner.top > outer.top - 3 && inner.bottom < outer.bottom + 3 && inner.left > outer.left - 3 && inner.right < outer.right + 3;

  const body = slide.querySelector(".body");
  const room = body.getBoundingClientRect();
  if (!within(room, frame) || !within(slide.firstElementChild.getBoundingClientRect(), frame)) faults.add("leaves the frame");
  for (const element of body.querySelectorAll("p, li, mjx-math, table, caption, figcaption, svg, button, .sp-control, .sp-reply")) {
    const box = element.getBoundingClientRect();
    if (seen(element) && box.height && !within(box, room)) faults.add(`overflows: ${name(element)}`);
  }
  const parts = [...body.querySelectorAll(".sp-question, .sp-choices, .sp-form, .settle, .sp-reply[data-verdict]")].map((part) => part.getBoundingClientRect());
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  if (parts.some((a, i) => parts.slice(0, i).some((b) => meet(a, b)))) faults.add("the parts of the vote overlap");

  const zoomOf = (picture) => (picture ? new DOMMatrix(getComputedStyle(picture).transform).a : 1);
  const scale = Reveal.getScale() * points;
  for (const element of body.querySelectorAll("*:not(mjx-container *)")) {
    const hasText = element.localName === "mjx-container" || [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim());
    if (!hasText || !seen(element)) continue;
    const least = element.closest(".sp-explorer") ? 15 : element.matches("[display]") ? 30 : 19;
    const size = parseFloat(getComputedStyle(element.querySelector(":scope > mjx-math") ?? element).fontSize) * scale * zoomOf(element.closest(".sp-picture"));
    if (size < least) faults.add(`${size.toFixed(1)} pt: ${name(element)}`);
  }
  for (const label of body.querySelectorAll(".sp-label")) {
    if (label.scrollWidth > label.clientWidth + 1) faults.add(`too long: ${name(label)}`);
  }
  for (const letter of slide.querySelectorAll("mjx-c[class]")) {
    if (seen(letter) && getComputedStyle(letter, "::before").content === "none") faults.add(`no glyph for ${letter.className}`);
  }
  // A figure's letters are outlines, drawn 10 units high.
  for (const drawing of body.querySelectorAll(".sp-figure svg")) {
    const size = 10 * drawing.getScreenCTM().a * points;
    if (seen(drawing) && size < 13) faults.add(`${size.toFixed(1)} pt in a figure`);
  }
  for (const picture of body.querySelectorAll(".sp-picture, .sp-stage")) {
    if (seen(picture) && picture.clientHeight * scale * zoomOf(picture) < 190) faults.add(`a chart is ${picture.clientHeight} px high`);
    if (seen(picture) && !picture.querySelector("svg *")) faults.add("a chart is empty");
  }
  for (const picture of body.querySelectorAll(".sp-picture")) {
    const labels = [...picture.querySelectorAll("text")].filter((text) => text.textContent && text.checkVisibility({ opacityProperty: true }));
    const boxes = labels.map((text) => text.getBoundingClientRect());
    // A line's box is taller than its letters.
    const inked = boxes.map(({ x, y, width, height }) => new DOMRect(x, y + height / 6, width, (height * 2) / 3));
    labels.forEach((text, i) => {
      if (!within(inked[i], picture.getBoundingClientRect())) faults.add(`clipped: ${name(text)}`);
      if (inked.slice(0, i).some((other) => meet(other, inked[i]))) faults.add(`overlaps: ${name(text)}`);
    });
  }
  return [...faults];
}
