// Paper cannot scroll, so shrink each formula or table that is wider than its place.
for (const element of document.querySelectorAll("mjx-container[display] > mjx-math, table")) {
  const holder = element.parentElement;
  const ratio = (holder.clientWidth - 4) / element.offsetWidth;
  if (element.offsetWidth > holder.clientWidth) element.style.zoom = ratio;
}
