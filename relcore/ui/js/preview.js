// The dialog that asks which column is which.

import { button, h } from "./dom.js";
import { form } from "./forms.js";

export function question(ask) {
  const text = h("p");
  const problem = h("p.rc-wrong", { role: "alert" });
  const fields = form((name, value) => ask("answer", name, value), true);
  const open = h(
    "button.rc-primary",
    { onclick: () => ask("answer", "open", "") },
    "Open the table",
  );
  const cancel = () => ask("answer", "cancel", "");
  const element = h(
    "dialog",
    { oncancel: cancel, ariaLabel: "Which is which?" },
    h("h3", {}, "Which is which?"),
    text,
    fields.element,
    problem,
    h("div.rc-actions", {}, open, button("Cancel", cancel)),
  );

  function update(state) {
    if (!state) return element.close();
    text.textContent = state.text;
    problem.textContent = state.problem;
    fields.update(state.fields);
    if (!element.open) element.showModal();
  }
  return { element, update };
}
