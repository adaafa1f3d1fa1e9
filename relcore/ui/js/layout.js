// Stacks, columns and tabs.

import { button, h } from "./dom.js";

const built = (app, description) => description.children.map((child) => app.build(child));

export const stack = (app, description) => ({
  element: h("div.rc-stack", {}, ...built(app, description)),
});

export const columns = (app, description) => ({
  element: h("div.rc-columns", {}, ...built(app, description)),
});

export function tabs(app, description) {
  const pages = built(app, description);
  const buttons = description.titles.map((title, at) => button(title, () => show(at)));
  let chosen = 0;

  function mark() {
    buttons.forEach((tab, at) => {
      tab.role = "tab";
      tab.ariaSelected = String(at === chosen);
      tab.tabIndex = at === chosen ? 0 : -1;
      Object.assign(pages[at], {
        role: "tabpanel",
        ariaLabel: tab.textContent,
        hidden: at !== chosen,
      });
    });
  }

  // Until the kernel has answered, what the page last showed may belong to an earlier study.
  function show(at) {
    if (at === chosen) return;
    chosen = at;
    mark();
    pages[at].classList.add("rc-awaited");
    app.whenHandled(app.link.send("tab", description.id, at), () =>
      pages[at].classList.remove("rc-awaited"),
    );
  }

  function onkeydown(event) {
    const step = { ArrowRight: 1, ArrowLeft: buttons.length - 1 }[event.key];
    if (!step) return;
    show((chosen + step) % buttons.length);
    buttons[chosen].focus();
  }

  mark();
  return {
    element: h("div.rc-tabs", {}, h("div", { role: "tablist", onkeydown }, ...buttons), ...pages),
    chosen: () => description.titles[chosen],
    choose: (title) => show(description.titles.indexOf(title)),
    reveal(element) {
      const at = pages.findIndex((page) => page.contains(element));
      if (at >= 0) show(at);
    },
    flag(elements) {
      buttons.forEach((tab, at) =>
        tab.classList.toggle(
          "rc-flagged",
          elements.some((element) => pages[at].contains(element)),
        ),
      );
    },
  };
}
