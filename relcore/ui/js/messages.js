// The list of faults, each of which leads to its cell, and of warnings.

import { h } from "./dom.js";

export function messages(app) {
  const element = h("ul.rc-messages", { ariaLive: "polite", tabIndex: 0, ariaLabel: "Messages" });
  const editorsOf = (tables) =>
    [...app.panels.values()].filter(({ description }) =>
      tables.includes(description.table ?? (description.compact === false && "settings")),
    );

  // A setting is corrected in a field if there is one, and best in one that is in sight.
  function goTo({ table, row, column, setting }) {
    const inSight = ({ element, description }) =>
      element.offsetParent && description.names?.includes(setting);
    const editors = editorsOf([table]);
    const form = editors.find(({ description }) => description.type === "controls");
    const editor = [...app.panels.values()].find(inSight) ?? form ?? editors.at(-1);
    if (!editor) return;
    app.reveal(editor);
    if (editor.focusField) editor.focusField(setting, row);
    else editor.focus(row, column);
  }

  function update({ faults = [], warnings = [], tables = [], isNew = false }) {
    const link = (fault) =>
      h("button", {
        type: "button",
        innerHTML: fault.html,
        title: "Go there",
        onclick: () => goTo(fault),
      });
    element.replaceChildren(
      ...faults.map((fault) => h("li.rc-fault", {}, link(fault))),
      ...warnings.map((html) => h("li.rc-warning", { innerHTML: html })),
    );
    app.root.classList.toggle("rc-new", isNew);
    const faulty = editorsOf(tables).map((editor) => editor.element);
    app.panels.forEach((panel) => panel.flag?.(faulty));
  }

  return { element, update };
}
