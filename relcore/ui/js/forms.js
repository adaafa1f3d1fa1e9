// Fields described by the kernel. What is being typed is never overwritten.

import { button, h, same } from "./dom.js";
import { pickList } from "./picker.js";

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
    if (field.html) caption.innerHTML = field.html;
    else caption.textContent = field.label;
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

export function controls(app, { id, compact }) {
  const write = (name, text, gesture) => app.edit("set_settings", [{ [name]: text }], gesture);
  const fields = form(write, !compact);
  const strays = h("div");
  const element = h("div.rc-controls", {}, strays, fields.element);
  let described = [];
  let wanted = null;

  // A row of the settings that no field stands for: an unknown name, or a second value.
  function stray({ row, error }) {
    const remove = button("Remove it", () => app.edit("remove_rows", ["settings", [row]]));
    remove.dataset.row = row;
    return h("p.rc-wrong", {}, error, " ", remove);
  }

  function focusField(name, row) {
    const found =
      strays.querySelector(`[data-row="${row}"]`) ?? element.querySelector(`[name="${name}"]`);
    const isReady = found?.offsetParent && !element.closest(".rc-awaited");
    wanted = isReady ? null : [name, row];
    found?.focus();
  }

  fields.element.addEventListener("focusin", ({ target }) => {
    if (!described.find(({ name }) => name === target.name)?.picks) return;
    pickList(app, target, app.query(id, "choices"));
  });

  // While a change is on its way, the state in hand is older than what the fields show.
  function update(state, changes) {
    if (changes.strays) strays.replaceChildren(...state.strays.map(stray));
    const waiting = app.pending.some((edit) => edit.name === "set_settings");
    if (waiting || element.closest("[hidden]")) return;
    fields.update((described = state.fields ?? []));
    if (wanted) focusField(...wanted);
    wanted = null;
  }

  return { element, update, focusField, followsTables: true };
}
