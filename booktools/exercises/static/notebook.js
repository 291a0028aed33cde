// Hands over the chapter's notebook, with the student's code in place of the starters.
/* global element, load */
/* exported download */

async function download(root, page) {
  const box = page.boxes.find((one) => one.root === root);
  let notebook;
  try {
    notebook = structuredClone(await load(root.dataset.notebook));
  } catch (failure) {
    box.notify("download", failure.message);
    box.notices.download.scrollIntoView({ block: "nearest" });
    return;
  }
  box.notify("download", "");
  const starters = notebook.cells.filter((cell) => cell.metadata.tags?.includes("starter"));
  for (const { name, code } of page.boxes) {
    const cell = starters.find(({ source }) => Array.isArray(source) && source.some((line) => line.startsWith(`def ${name}(`)));
    cell.source = code;
  }
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" }));
  link.download = root.dataset.notebook.replace(/.*\/|\.js$/g, "");
  link.click();
}
