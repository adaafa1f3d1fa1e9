// Keeps a draft of each unsaved study, and offers back those that other pages have left.

import { button, h, same } from "./dom.js";
import * as drafts from "./drafts.js";

export class Keeper {
  offer = h("div.rc-banner", { hidden: true });
  #timer = null;
  #replaced = new Map(); // the draft that each opened study was restored from

  constructor(app) {
    this.app = app;
  }

  get id() {
    return `${this.app.link.view}/${this.app.opening}`;
  }

  // The drafts that may hold the study on screen.
  get ids() {
    return [this.id, ...(this.#replaced.get(this.app.opening) ?? [])];
  }

  get draft() {
    const { kind, tables, pending, toolbar } = this.app;
    const { title = "Untitled study", sources } = toolbar?.state ?? {};
    return { id: this.id, kind, title, sources, tables, pending, time: Date.now() };
  }

  schedule() {
    this.#timer ??= setTimeout(() => this.flush(), 300);
  }

  async flush() {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = null;
    const { app, ids } = this;
    const unsaved = app.unsaved || app.pending.length > 0;
    if (!app.tables.settings) return;
    try {
      if (unsaved) await drafts.keep(this.draft, ids.slice(1));
      else await Promise.all(ids.map(drafts.discard));
    } catch {
      if (unsaved) app.tell("This browser will not keep a draft. Save before you leave.", true);
    }
  }

  // Another page may have left a draft of the very study that has now been saved.
  async saved() {
    const tables = structuredClone(this.app.tables);
    const found = await drafts.newestFirst(this.app.kind).catch(() => []);
    const superseded = found.filter((draft) => !draft.pending.length && same(draft.tables, tables));
    await Promise.all(superseded.map((draft) => drafts.discard(draft.id)));
    if (!this.offer.hidden) this.offerDrafts();
  }

  // `opening` is the number that the study will get, if more is opened in the same message.
  restore({ tables, sources, pending, saved = false }, ids, opening) {
    const { app } = this;
    const before = app.opening;
    const number = app.toolbar.ask("restore", tables, sources, saved);
    for (const { name, values } of pending) app.link.send("edit", null, name, ...values);
    app.whenHandled(number, () => {
      if (app.opening !== before) this.#replaced.set(opening ?? app.opening, ids);
    });
  }

  async offerDrafts(skipped = 0) {
    const found = await drafts.newestFirst(this.app.kind).catch(() => []);
    const restored = [...this.#replaced.values()].flat();
    const others = found.filter(
      ({ id }) => !id.startsWith(this.app.link.view) && !restored.includes(id),
    );
    const draft = others[skipped % others.length];
    const close = () => (this.offer.hidden = true);
    this.offer.hidden = !draft;
    if (!draft) return;
    const when = new Date(draft.time).toLocaleString();
    const older = `Older (${others.indexOf(draft) + 1} of ${others.length})`;
    this.offer.replaceChildren(
      h("span", {}, `Unsaved work on “${draft.title}”, from ${when}.`),
      button("Restore", () => (this.restore(draft, [draft.id]), close())),
      button("Discard", () => drafts.discard(draft.id).then(() => this.offerDrafts())),
      others.length > 1 ? button(older, () => this.offerDrafts(skipped + 1)) : "",
      button("Later", close),
    );
  }
}
