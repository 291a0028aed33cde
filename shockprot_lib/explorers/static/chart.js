// Draws one panel with Vega, and keeps it in step with an explorer's state.

const { evaluate, remembering } = sp;
const { holds, sharedLength } = sp.arrays;
const { vega } = globalThis;

// One box serves every chart. It is filled with text nodes, since labels are the reader's own.
function tooltip(_handler, event, _item, value) {
  let box = document.getElementById("vg-tooltip-element");
  if (!box) document.body.append((box = Object.assign(document.createElement("div"), { id: "vg-tooltip-element" })));
  box.hidden = value == null || value === "";
  if (box.hidden) return;
  const lines = typeof value === "object" ? Object.entries(value).map(([key, text]) => `${key}: ${text}`) : [value];
  box.textContent = lines.join("\n");
  box.style.left = `${Math.max(4, Math.min(event.clientX + 12, innerWidth - box.offsetWidth - 20))}px`;
  box.style.top = `${Math.max(4, event.clientY - box.offsetHeight - 12)}px`;
}
// A finger never leaves a mark as a pointer does.
addEventListener("scroll", () => document.getElementById("vg-tooltip-element")?.toggleAttribute("hidden", true), true);

const rememberingEach = (formulas) => Object.entries(formulas).map(([name, tree]) => [name, remembering(tree)]);
const valuesOf = (formulas, state) => formulas.map(([name, formula]) => [name, formula(state)]);

// The rows of a table, given as pairs of a name and a column.
function records(columns) {
  const length = sharedLength(columns.map(([, column]) => column).filter(Array.isArray));
  return Array.from({ length }, (_, i) => {
    const record = {};
    for (const [name, column] of columns) record[name] = Array.isArray(column) ? column[i % column.length] : column;
    return record;
  });
}

class Panel {
  constructor(element, compiled) {
    Object.assign(this, { element, compiled, picture: element.querySelector(".sp-picture") });
    this.signals = rememberingEach(compiled.signals);
    this.tables = Object.entries(compiled.tables).map(([name, table]) => ({ name, formulas: rememberingEach(table) }));
  }

  // Returns whether the panel's place in the grid changed.
  place(state) {
    const [hidden, wide] = [!holds(evaluate(this.compiled.when, state)), holds(evaluate(this.compiled.wide, state))];
    if (hidden === this.element.hidden && wide === this.element.matches(".sp-wide")) return false;
    this.element.hidden = hidden;
    this.element.classList.toggle("sp-wide", wide);
    return true;
  }

  async draw(state) {
    if (this.element.hidden || !this.width) return;
    const { spec } = this.compiled;
    const params = valuesOf(this.signals, state);
    const fresh = this.freshTables(state, this.width !== this.drawnWidth);
    if (this.width !== this.drawnWidth) {
      this.view?.finalize();
      this.drawnWidth = this.width;
      const [rows, values] = [new Map(fresh), new Map(params)];
      const filled = {
        ...spec,
        width: this.width,
        data: spec.data?.map((table) => (rows.has(table.name) ? { ...table, values: rows.get(table.name) } : table)),
        signals: spec.signals?.map((one) => (values.has(one.name) ? { ...one, value: values.get(one.name) } : one)),
      };
      const holder = Object.assign(document.createElement("div"), { className: "vega-embed" });
      this.view = new vega.View(vega.parse(filled), { renderer: "svg", container: holder, tooltip });
      this.rows = Object.fromEntries(fresh);
      await this.view.runAsync();
      holder.setAttribute("aria-hidden", "true"); // The frame around it has the description.
      this.picture.replaceChildren(holder);
      return;
    }
    for (const [name, value] of params) {
      if (String(value) !== String(this.view.signal(name))) this.view.signal(name, value);
    }
    for (const [name, rows] of fresh) this.refill(name, rows);
    await this.view.runAsync();
  }

  // The name and rows of each table, or only of those with a column that has changed.
  freshTables(state, all) {
    return this.tables.flatMap((table) => {
      const [before, columns] = [table.columns, valuesOf(table.formulas, state)];
      table.columns = columns;
      const changed = all || columns.some(([, column], i) => !Object.is(column, before[i][1]));
      return changed ? [[table.name, records(columns)]] : [];
    });
  }

  // Editing rows in place lets Vega keep their shapes, which is quick and never flickers.
  refill(name, rows) {
    const kept = this.rows[name];
    const changes = this.view.changeset();
    if (kept.length === rows.length) {
      let changed = false;
      rows.forEach((row, i) => {
        for (const key in row) {
          if (Object.is(row[key], kept[i][key])) continue;
          changes.modify(kept[i], key, row[key]);
          changed = true;
        }
      });
      if (!changed) return;
    } else {
      changes.remove(() => true).insert(rows);
      this.rows[name] = rows;
    }
    this.view.change(name, changes);
  }
}

Object.assign(sp, { Panel, records });
