// The box in which one exercise is written. It is a plain text area until the student first enters one.
/* global element, draftOf */
/* exported Box */

class Box {
  constructor(root, { entered, edited, run }) {
    this.root = root;
    this.name = root.dataset.exercise;
    this.field = root.querySelector("textarea");
    this.starter = this.field.defaultValue;
    this.draft = draftOf(this.name, this.starter);
    this.edited = edited;
    this.run = run;
    this.notices = {};
    this.code = this.seen = this.starter;
    this.field.addEventListener("input", () => this.typed(this.field.value));
    this.field.addEventListener("focus", entered);
    this.field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !event.shiftKey) return;
      event.preventDefault();
      run();
    });
    // Sphinx would take a typed "/" for its shortcut to the search.
    this.field.parentNode.addEventListener("keydown", (event) => event.stopPropagation());
    // On a slow line, the student may have started before this script came.
    const early = this.field.value;
    this.restore();
    if (early !== this.starter && this.code === this.starter) this.typed(early);
    if (document.activeElement === this.field) entered();
  }

  // Shows what is stored, if that has changed: on opening, in another tab, or by clearing.
  restore() {
    const { code, starter } = this.draft.read();
    if (code === this.seen) return;
    this.seen = code;
    this.show(code);
    const news = "This exercise has changed since you wrote your code, which is kept. It now starts like this:";
    this.notify("starter", starter !== this.starter && news, element("pre", "", this.starter));
    this.notify("storage", "");
  }

  typed(code) {
    if (code === this.code) return;
    this.show(code);
    this.save();
    this.edited();
  }

  save() {
    const trouble = this.draft.write(this.code);
    this.seen = this.draft.read().code;
    this.notify("storage", this.code !== this.starter && trouble);
  }

  get isUnsaved() {
    return Boolean(this.notices.storage);
  }

  show(code) {
    this.code = code;
    if (!this.editor) {
      if (this.field.value !== code) this.field.value = code;
      this.field.rows = code.split("\n").length;
    } else if (this.editor.getText() !== code) this.editor.setText(code);
    this.root.querySelector(".sp-written")?.remove();
    if (code !== this.starter) this.root.prepend(element("pre", "sp-written", code));
    dispatchEvent(new Event("sp-code"));
  }

  restart() {
    if (this.code === this.starter) return;
    if (!confirm(`Delete the code that you wrote for ${this.name}, and start again?`)) return;
    this.show(this.starter);
    this.save();
    this.notify("starter", "");
  }

  // Each topic has at most one notice. One that stays is left alone, or it would be read out again.
  notify(topic, text, ...more) {
    if (text && this.notices[topic]?.firstChild.textContent === text) return;
    this.notices[topic]?.remove();
    this.notices[topic] = text && element("div", "", element("p", "", text), ...more);
    if (text) this.root.querySelector(".sp-notices").append(this.notices[topic]);
    else delete this.notices[topic];
  }

  useEditor() {
    if (this.editor) return;
    const { field } = this;
    const hadFocus = document.activeElement === field;
    this.editor = globalThis.shockprotEditor.create(field.parentNode, {
      text: this.code,
      label: field.getAttribute("aria-label"),
      onChange: (code) => this.typed(code),
      onRun: this.run,
    });
    const ends = [field.selectionStart, field.selectionEnd];
    field.remove();
    if (!hadFocus) return;
    this.editor.focus();
    getSelection().setBaseAndExtent(...ends.flatMap((end) => placeInEditor(document.activeElement, this.code, end)));
  }
}

// The node and the offset at which an editor, with one element for each line, shows this character.
function placeInEditor(editor, code, position) {
  const before = code.slice(0, position).split("\n");
  const line = editor.children[before.length - 1] ?? editor.lastChild;
  const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
  let column = before.at(-1).length;
  while (texts.nextNode()) {
    if (column <= texts.currentNode.length) return [texts.currentNode, column];
    column -= texts.currentNode.length;
  }
  return [line, 0];
}
