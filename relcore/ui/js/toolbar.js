// The bar above every app.

import { button, h } from "./dom.js";
import { question } from "./preview.js";

// JupyterLab has its file browser for going from one notebook to another.
function links(apps, current) {
  const link = ([name, title]) =>
    h("a", { href: `${name}.ipynb`, ariaCurrent: name === current ? "page" : null }, title);
  return h(
    "nav",
    {},
    ...(document.body.dataset.voila ? [["index", "relcore"], ...apps].map(link) : []),
  );
}

function menu(label, items) {
  const select = h(
    "select.rc-menu",
    { ariaLabel: label },
    h("option", { value: "", hidden: true }, label),
    ...items.map(([text], at) => h("option", { value: at }, text)),
  );
  // Arrow keys open the list: on a closed one they would choose its first item at once.
  select.onkeydown = (event) => {
    if (!event.key.startsWith("Arrow") || !select.showPicker) return;
    event.preventDefault();
    select.showPicker();
  };
  select.onchange = () => {
    items[select.value][1]();
    select.value = "";
  };
  return select;
}

const asBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

export function toolbar(app, { apps, examples, limit }, ask) {
  const picker = h("input", { type: "file", multiple: true, hidden: true });
  picker.onchange = async () => {
    const files = [...picker.files];
    picker.value = "";
    if (files.reduce((size, file) => size + file.size, 0) > limit) {
      return app.tell(
        `That is past the limit of ${limit / 1e6} MB. Remove what the study does not need.`,
        true,
      );
    }
    try {
      const read = await Promise.all(files.map(async (file) => [file.name, await asBase64(file)]));
      if (read.length) ask("upload", Object.fromEntries(read));
    } catch (error) {
      app.tell(`The file could not be read: ${error.message}`, true);
    }
  };

  const undo = button("Undo", () => app.link.send("undo"), "Ctrl+Z");
  const redo = button("Redo", () => app.link.send("redo"), "Ctrl+Y");
  const pin = button(
    "Pin",
    () => ask("pin"),
    "Keep the present state as a baseline to compare with",
  );
  const progress = h("progress", { hidden: true, max: 1, ariaLabel: "Writing the report" });
  const [title, source, dialog] = [h("h1"), h("span.rc-source"), question(ask)];

  const element = h(
    "div.rc-toolbar",
    {},
    h(
      "div.rc-bar",
      {},
      links(apps, app.kind),
      h(
        "div.rc-actions",
        {},
        menu(
          "Examples",
          examples.map(([name, text]) => [text, () => ask("example", name)]),
        ),
        button("New", () => ask("new"), "Start from blank tables"),
        button(
          "Open",
          () => picker.click(),
          "A workbook, CSV files or a zip of them, or one table",
        ),
        button("Save", () => ask("save", ".xlsx"), "Download the study as a workbook"),
        undo,
        redo,
        pin,
        menu("Export", [
          ["Report (HTML)", () => ask("report", ".html")],
          ["Results (xlsx)", () => ask("report", ".xlsx")],
          ["Study as CSV files (zip)", () => ask("save", ".zip")],
        ]),
      ),
    ),
    h(
      "div.rc-heading",
      {},
      title,
      source,
      progress,
      h("span.rc-outdated", {}, "Results are out of date"),
    ),
    picker,
    dialog.element,
  );

  function update(state, changes) {
    title.textContent = state.title;
    source.textContent = source.title = state.source;
    undo.disabled = !state.undo;
    redo.disabled = !state.redo;
    pin.textContent = state.pinned ? "Unpin" : "Pin";
    pin.classList.toggle("rc-primary", state.pinned);
    progress.hidden = typeof state.progress !== "number";
    progress.value = state.progress ?? 0;
    if ("question" in changes) dialog.update(state.question);
  }

  return { element, update };
}
