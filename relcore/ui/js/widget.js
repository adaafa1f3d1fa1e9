// An ordinary Jupyter widget inside a page. The notebook's own widget manager draws it.

import { h } from "./dom.js";

export function widget(app, { model }, ask) {
  const element = h("div.rc-widget");
  const manager = app.model.widget_manager;
  const made = manager.get_model(model).then((child) => manager.create_view(child));
  made.catch((error) => (element.textContent = `A widget could not be shown: ${error.message}`));

  // Widgets are Lumino's, and draw themselves only when they are told that they are on the page.
  const observer = new ResizeObserver(async () => {
    const { luminoWidget } = await made.catch(() => ({}));
    if (!luminoWidget || luminoWidget.isDisposed || !element.offsetParent) return;
    const Lumino = luminoWidget.constructor;
    if (luminoWidget.isAttached) luminoWidget.processMessage(Lumino.ResizeMessage.UnknownSize);
    else Lumino.attach(luminoWidget, element);
  });
  observer.observe(element);

  // The kernel is told where a drag begins and ends, so that one Undo takes it back.
  function press() {
    const ended = new AbortController();
    const release = () => (ended.abort(), ask("release"));
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, release, { capture: true, signal: ended.signal });
    ask("press");
  }
  element.addEventListener("pointerdown", press, true);

  function close() {
    observer.disconnect();
    made.then((view) => view.remove()).catch(() => {});
  }
  return { element, close };
}
