// Fields described by the kernel. What is being typed is never overwritten.

import { h, same } from "./dom.js";

export function form(changed, withHelp = false) {
  const element = h(withHelp ? "div.rc-form.rc-long" : "div.rc-form");
  let fields = new Map();

  function update(described) {
    const next = new Map();
    for (const field of described) {
      const key = `${field.name} ${Boolean(field.options)}`;
      next.set(key, fields.get(key) ?? makeField(field, changed, withHelp));
      next.get(key).show(field);
    }
    for (const [key, old] of fields) if (!next.has(key)) old.parts.forEach((part) => part.remove());
    [...next.values()]
      .flatMap((field) => field.parts)
      .forEach((part, at) => {
        if (element.children[at] !== part) element.insertBefore(part, element.children[at] ?? null);
      });
    fields = next;
  }

  return { element, update };
}

function makeField({ name, options, startsRow }, changed, withHelp) {
  let shown = {};
  let typing = false;
  const input = options
    ? h("select", { name })
    : h("input", { name, type: "text", autocomplete: "off" });
  const caption = h("span.rc-caption");
  const note = h("span.rc-help");
  const label = h("label", {}, caption, input, withHelp && note);
  const slider = makeSlider(input, (text, gesture) => changed(name, text, gesture));
  input.oninput = () => (typing = !options);
  input.onblur = () => (typing = false);
  input.onkeydown = (event) => {
    if (typing) event.stopPropagation(); // Ctrl+Z then undoes the typing, and not the last edit
  };
  input.onchange = () => {
    typing = false;
    changed(name, input.value);
  };

  function show(field) {
    if (same(field, shown) && input.value === field.value) return;
    caption.textContent = field.label;
    if (field.options && !same(field.options, shown.options)) {
      const pairs = field.options.map((option) =>
        Array.isArray(option) ? option : [option, option],
      );
      input.replaceChildren(...pairs.map(([value, text]) => h("option", { value }, text)));
    }
    if (!typing && !slider.moving()) input.value = field.value;
    input.placeholder = field.placeholder ?? "";
    input.ariaLabel = field.label;
    input.ariaInvalid = String(Boolean(field.error));
    label.title = note.textContent = field.error || field.help || "";
    note.classList.toggle("rc-wrong", Boolean(field.error));
    if (field.slider) slider.show(field, label);
    shown = field;
  }

  return { parts: startsRow ? [h("div.rc-break"), label] : [label], show };
}

// The slider walks a ladder of round values, which is laid anew when the value leaves it.
function makeSlider(input, changed) {
  const range = h("input", { type: "range", min: 0, step: 1, tabIndex: -1 });
  let ladder = [];
  let gesture = null;
  let timer = null;

  function send() {
    clearTimeout(timer);
    timer = null;
    changed(String(ladder[range.value]), gesture);
  }

  range.oninput = () => {
    gesture ??= Math.random();
    input.value = ladder[range.value];
    timer ??= setTimeout(send, 120);
  };
  // A drag that ends where it began fires no change event.
  range.onchange =
    range.onpointerup =
    range.onpointercancel =
    range.onblur =
      () => {
        if (timer) send();
        gesture = null;
      };

  function show({ label, slider: { at, low, high, whole } }, parent) {
    if (!range.isConnected) parent.append(range);
    if (gesture) return;
    range.ariaLabel = `${label}, slider`;
    range.disabled = !at && !whole;
    at ||= 10;
    if (!(ladder[0] <= at && at <= ladder.at(-1))) {
      const decade = Math.floor(Math.log10(at));
      const round = [-1, 0, 1].flatMap((shift) =>
        [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].map((digits) => Number(`${digits}e${decade + shift}`)),
      );
      const near = Array.from({ length: 40 }, (_, step) => Math.max(low, at - 20) + step);
      ladder = (whole ? near : [...round, Number(`1e${decade + 2}`)]).filter(
        (v) => low <= v && v <= high,
      );
    }
    range.max = ladder.length - 1;
    range.value = ladder.findIndex((value) => value >= at);
  }

  return { show, moving: () => gesture !== null };
}

export function controls(app, { compact }) {
  const write = (name, text, gesture) => app.edit("set_settings", [{ [name]: text }], gesture);
  const fields = form(write, !compact);
  return {
    element: fields.element,
    followsTables: true,
    // While a change is on its way, the state in hand is older than what the fields show.
    update(state) {
      const waiting = app.pending.some((edit) => edit.name === "set_settings");
      if (!waiting && !fields.element.closest("[hidden]")) fields.update(state.fields ?? []);
    },
  };
}
