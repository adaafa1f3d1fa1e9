// A pick list under a text field. What is typed stands, unless an entry is chosen.

import { h } from "./dom.js";

const MOST = 200;

// `asked` is a promise of the entries. Returns the function that closes the list.
export function pickList(app, input, asked, clicked) {
  const list = h("ul.rc-picks", { role: "listbox", popover: "manual", ariaLabel: "Choices" });
  const closed = new AbortController();
  const listen = (type, act) =>
    input.addEventListener(type, act, { capture: true, signal: closed.signal });
  let entries = [];
  let active = -1;

  function take(text) {
    close();
    input.value = text;
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type));
  }

  // A field that already holds an entry lists them all, so that another can be picked.
  function show() {
    const typed = entries.includes(input.value) ? "" : input.value.toLowerCase();
    const fitting = entries.filter((text) => text.toLowerCase().includes(typed)).slice(0, MOST);
    const item = (text) =>
      h("li", { role: "option", onclick: () => (take(text), clicked?.()) }, text);
    list.replaceChildren(...fitting.map(item));
    active = -1;
    const { left, top, bottom, width } = input.getBoundingClientRect();
    const isLow = bottom > innerHeight - 200;
    Object.assign(list.style, {
      left: `${Math.min(left, innerWidth - 200)}px`,
      top: isLow ? "auto" : `${bottom}px`,
      bottom: isLow ? `${innerHeight - top}px` : "auto",
      minWidth: `${width}px`,
    });
    list.togglePopover(fitting.length > 0);
  }

  function onkeydown(event) {
    const items = list.children;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && items.length) {
      event.preventDefault();
      event.stopPropagation();
      items[active]?.removeAttribute("aria-selected");
      active = Math.max(0, Math.min(active + step, items.length - 1));
      items[active].ariaSelected = "true";
      items[active].scrollIntoView({ block: "nearest" });
    } else if (event.key === "Enter" || event.key === "Tab") {
      if (items[active]) take(items[active].textContent);
      close();
    } else if (event.key === "Escape") {
      close();
    }
  }

  function close() {
    closed.abort();
    list.remove();
  }

  list.onmousedown = (event) => event.preventDefault(); // the field keeps the focus
  listen("keydown", onkeydown);
  listen("input", show);
  listen("blur", close);
  app.root.append(list);
  asked.then((found = []) => {
    entries = found;
    if (input.isConnected && list.isConnected) show();
    else close();
  });
  return close;
}
