// The widget's entry point. Each builder is the twin of a Python panel of the same type.

import { App } from "./app.js";
import { h } from "./dom.js";
import { controls } from "./forms.js";
import { grid } from "./grid.js";
import { columns, stack, tabs } from "./layout.js";
import { messages } from "./messages.js";
import { output } from "./output.js";
import { toolbar } from "./toolbar.js";

const BUILDERS = { columns, controls, grid, messages, output, stack, tabs, toolbar };

function render({ model, el }) {
  const root = h("div.rc.rc-app.mathjax_ignore.tex2jax_ignore", {
    "data-lm-suppress-shortcuts": "true", // or JupyterLab takes the keys meant for a grid
  });
  el.append(root);
  const app = new App(model, root, BUILDERS);
  root.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.code;
    if ((key === "KeyZ" || key === "KeyY") && !event.target.matches(".rc-editor input")) {
      event.preventDefault();
      app.link.send(key === "KeyY" || event.shiftKey ? "redo" : "undo");
    }
  });
  return () => app.close();
}

export default { render };
