// The box in which a student writes Python. The build bundles this with CodeMirror as editor.js.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { HighlightStyle, bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Annotation, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

// After Escape, Tab leaves the box until another key is pressed. CodeMirror would wait two seconds.
const A_DAY = 24 * 3600 * 1000;
const KEYS = "Shift and Enter checks the code. Tab indents. To leave the box, press Escape and then Tab.";

// These are Pygments' classes, so the code has the colours of the book's own, in light and dark.
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: "k" },
  { tag: tags.comment, class: "c1" },
  { tag: tags.string, class: "s2" },
  { tag: tags.number, class: "mi" },
  { tag: tags.operator, class: "o" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "nf" },
]);

const look = EditorView.theme({
  "&": {
    fontSize: "16px", // An iPhone zooms in on anything smaller.
    border: "1px solid var(--pst-color-border)",
    borderRadius: "4px",
    color: "var(--pst-color-text-base) !important",
    background: "var(--pst-color-background) !important",
  },
  "&.cm-focused": { outline: "2px solid var(--pst-color-primary)" },
  ".cm-scroller": { fontFamily: "var(--pst-font-family-monospace)", borderRadius: "4px" },
  ".cm-content": { caretColor: "var(--pst-color-text-base)", outline: "none !important", boxShadow: "none !important" },
  ".cm-gutters": { border: "none", color: "var(--pst-color-text-muted)", background: "var(--pst-color-surface)" },
  ".cm-marked-line": { background: "var(--pst-color-danger-bg)", boxShadow: "inset 3px 0 var(--pst-color-danger)" },
});

const setByScript = Annotation.define();
const mark = StateEffect.define();
const markedLine = StateField.define({
  create: () => Decoration.none,
  update(marked, change) {
    const effect = change.effects.find((one) => one.is(mark));
    if (!effect) return change.docChanged ? Decoration.none : marked;
    const { doc } = change.state;
    if (!(effect.value >= 1)) return Decoration.none;
    const line = doc.line(Math.min(effect.value, doc.lines));
    return Decoration.set(Decoration.line({ class: "cm-marked-line" }).range(line.from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

function keys(onRun) {
  const handled = (action) => (view) => {
    action(view);
    return true;
  };
  return keymap.of([
    { key: "Shift-Enter", run: handled(() => onRun()) },
    { key: "Escape", run: handled((view) => view.setTabFocusMode(A_DAY)) },
    indentWithTab,
    ...defaultKeymap,
    ...historyKeymap,
  ]);
}

function create(parent, { text, label, onChange, onRun }) {
  const view = new EditorView({
    parent,
    doc: text,
    extensions: [
      keys(onRun),
      history(),
      pythonLanguage,
      indentUnit.of("    "),
      indentOnInput(),
      bracketMatching(),
      lineNumbers(),
      syntaxHighlighting(colours),
      look,
      markedLine,
      EditorView.editorAttributes.of({ class: "highlight" }),
      EditorView.contentAttributes.of({
        "aria-label": label,
        "aria-description": KEYS,
        tabindex: "0",
        autocorrect: "off",
        autocapitalize: "off",
        spellcheck: "false",
      }),
      EditorView.domEventHandlers({ blur: () => void view.setTabFocusMode(false) }),
      EditorView.updateListener.of((update) => {
        const typed = update.transactions.some((change) => change.docChanged && !change.annotation(setByScript));
        if (typed) onChange(update.state.doc.toString());
      }),
    ],
  });
  return {
    getText: () => view.state.doc.toString(),
    setText(insert) {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, annotations: setByScript.of(true) });
    },
    focus: () => view.focus(),
    markLine: (number) => view.dispatch({ effects: mark.of(number) }),
  };
}

globalThis.shockprotEditor = { create };
