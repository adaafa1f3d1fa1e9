// The list of faults, each of which leads to its cell, and of warnings.

import { button, h } from "./dom.js";

export function messages(app) {
  const element = h("ul.rc-messages", { ariaLive: "polite", tabIndex: 0, ariaLabel: "Messages" });
  const editorsOf = (tables) =>
    [...app.panels.values()].filter(({ description }) =>
      tables.includes(description.table ?? (description.compact === false && "settings")),
    );

  function goTo({ table, row, column }) {
    const editor = editorsOf([table]).at(-1);
    if (!editor) return;
    app.reveal(editor);
    editor.focus?.(row, column);
  }

  function update({ faults = [], warnings = [], tables = [] }) {
    element.replaceChildren(
      ...faults.map((fault) =>
        h(
          "li.rc-fault",
          {},
          button(fault.text, () => goTo(fault), "Go there"),
        ),
      ),
      ...warnings.map((text) => h("li.rc-warning", {}, text)),
    );
    const faulty = editorsOf(tables).map((editor) => editor.element);
    app.panels.forEach((panel) => panel.flag?.(faulty));
  }

  return { element, update };
}
