// One view of a page: the browser's copy of the study, the edits on their way, and the banners.

import { button, copy, download, h } from "./dom.js";
import * as drafts from "./drafts.js";
import { Link } from "./link.js";

export class App {
  tables = {};
  pending = []; // edits that the kernel has not confirmed yet
  panels = new Map();
  #unsaved = false;
  opening = 0;
  #waiting = [];
  #kept = false;
  #restored = null;
  #draftTimer = null;

  constructor(model, root, builders) {
    Object.assign(this, { model, root, builders });
    this.lost = h(
      "div.rc-banner.rc-error",
      { hidden: true, role: "alert" },
      "The kernel is not answering, so the figures may be out of date. Your edits are kept in " +
        "this browser: reload the page to get them back.",
    );
    this.offer = h("div.rc-banner", { hidden: true });
    this.notice = h("div.rc-notice", { hidden: true, role: "status" });
    root.append(this.lost, this.offer, this.notice);
    this.link = new Link(model, {
      receive: (message) => this.#receive(message),
      busy: () => (root.ariaBusy = "true"),
      connected: (connected) => {
        this.lost.hidden = connected;
        root.classList.toggle("rc-lost", !connected);
      },
    });
    this.flush = () => this.#draftTimer && this.#keepDraft();
    this.leave = () => {
      this.panels.forEach((panel) => panel.commit?.()); // what is half typed goes into the draft
      if (root.contains(document.activeElement)) document.activeElement.blur();
      this.flush();
    };
    addEventListener("beforeunload", this.leave);
    addEventListener("pagehide", this.leave);
    // Asked for first, the libraries are parsed while the kernel computes the first results.
    for (const name of ["grid", "plotly"]) this.link.library(name);
    this.link.send("hello");
  }

  build(description) {
    const ask = (name, ...values) => this.link.send("panel", description.id, name, ...values);
    const panel = this.builders[description.type](this, description, ask);
    this.panels.set(description.id, Object.assign(panel, { description, state: {} }));
    return panel.element;
  }

  edit(name, values, gesture = null) {
    const number = this.link.send("edit", gesture, name, ...values);
    this.pending.push({ number, name, values });
    this.#scheduleDraft();
  }

  whenHandled(number, callback) {
    this.#waiting.push({ number, callback });
  }

  // The text of a cell, as it will be once the edits on their way have arrived.
  cell(table, row, column) {
    const typed = this.#typed(table).findLast(([r, c]) => r === row && c === column);
    return typed ? typed[2] : (this.tables[table]?.columns[column]?.[row] ?? "");
  }

  height(table) {
    const ends = this.#typed(table).map(([row]) => row + 1);
    return Math.max(this.tables[table]?.columns[0]?.length ?? 0, ...ends);
  }

  #typed(table) {
    const edits = this.pending.filter((e) => e.name === "set_cells" && e.values[0] === table);
    return edits.flatMap((edit) => edit.values[1]);
  }

  tell(text, error = false) {
    clearTimeout(this.noticeTimer);
    const hide = () => (this.notice.hidden = true);
    this.notice.replaceChildren(h("span", {}, text), button("Close", hide));
    this.notice.classList.toggle("rc-error", error);
    this.notice.hidden = false;
    if (!error) this.noticeTimer = setTimeout(hide, 4000 + 40 * text.length);
  }

  close() {
    this.flush();
    removeEventListener("beforeunload", this.leave);
    removeEventListener("pagehide", this.leave);
    this.panels.forEach((panel) => panel.close?.());
    this.link.close();
  }

  #receive(message) {
    if (message.layout) {
      this.kind = message.kind;
      this.root.append(this.build(message.layout));
      if (this.root.querySelector(".rc-toolbar")) this.#offerDrafts();
    } else if (message.download) {
      const bytes = Uint8Array.from(atob(message.content), (sign) => sign.charCodeAt(0));
      download(message.download, new Blob([bytes]));
    } else if (message.copy) {
      copy(message.copy).then(() => this.tell("Copied."));
    } else if (message.panels) {
      this.#update(message);
    }
  }

  #update({ handled, tables, panels, stale, unsaved, opening, notice }) {
    const opened = opening !== this.opening;
    if (opened) {
      this.flush(); // the draft of the study that is being left stays behind
      this.opening = opening;
      this.#kept = false;
    }
    const confirmed = this.pending.filter((edit) => edit.number <= handled);
    this.pending = this.pending.slice(confirmed.length);
    for (const [name, patch] of Object.entries(tables)) this.#patch(name, patch);
    const edited = Object.keys(tables).length > 0 || confirmed.length > 0;
    const uncovered = this.#waiting[0]?.number <= handled;
    this.root.classList.toggle("rc-stale", stale);
    for (const [id, panel] of this.panels) {
      const changes = panels[id];
      if (changes) Object.assign(panel.state, changes);
      if (changes || ((edited || uncovered) && panel.followsTables)) {
        panel.update?.(panel.state, changes ?? {});
      }
    }
    if (notice) this.tell(notice.text, notice.error);
    else if (edited) this.notice.hidden = true;
    if (edited || unsaved !== this.#unsaved) {
      this.#unsaved = unsaved;
      this.#scheduleDraft();
    }
    while (this.#waiting[0]?.number <= handled) this.#waiting.shift().callback();
    if (opened) this.#showSomeRows();
    this.root.ariaBusy = String(handled < this.link.asked);
  }

  reveal(editor) {
    this.panels.forEach((panel) => panel.reveal?.(editor.element));
  }

  // A study of counts, say, should not open on its empty table of events.
  #showSomeRows() {
    const filled = [...this.panels.values()].filter(
      ({ description: { table } }) => table && table !== "settings" && this.height(table),
    );
    if (filled.length && !filled.some((editor) => editor.element.offsetParent))
      this.reveal(filled[0]);
  }

  #patch(name, patch) {
    const table = this.tables[name];
    if (patch === null) {
      delete this.tables[name];
    } else if (patch.columns) {
      const columns = patch.columns.map((kept) =>
        Array.isArray(kept) ? kept : table.columns[kept],
      );
      this.tables[name] = { headers: patch.headers, columns: columns.map((cells) => [...cells]) };
    } else if (patch.cells) {
      table.headers = patch.headers ?? table.headers;
      for (const [row, column, text] of patch.cells) table.columns[column][row] = text;
    } else {
      table.columns = table.columns.map((cells, at) =>
        cells.slice(0, patch.start).concat(
          patch.rows.map((row) => row[at]),
          cells.slice(patch.start + patch.removed),
        ),
      );
    }
  }

  #scheduleDraft() {
    this.#draftTimer ??= setTimeout(() => this.#keepDraft(), 300);
  }

  async #keepDraft() {
    clearTimeout(this.#draftTimer);
    this.#draftTimer = null;
    const id = `${this.link.view}/${this.opening}`;
    const title = [...this.panels.values()].find((panel) => panel.state.title)?.state.title;
    try {
      if (this.#unsaved || this.pending.length) {
        const { kind, tables, pending } = this;
        const replaces = this.#restored?.opening === this.opening ? null : this.#restored?.id;
        this.#kept = true;
        await drafts.keep({ id, kind, title, tables, pending, time: Date.now() });
        if (replaces) await drafts.discard(replaces);
      } else if (this.#kept) {
        await drafts.discard(id);
      }
    } catch {
      this.tell("This browser will not keep a draft. Save your study before you leave.", true);
    }
  }

  async #offerDrafts(skipped = 0) {
    const found = await drafts.newestFirst(this.kind).catch(() => []);
    const others = found.filter((draft) => !draft.id.startsWith(this.link.view));
    const draft = others[skipped % others.length];
    this.offer.hidden = !draft;
    if (!draft) return;
    const restore = () => {
      this.#restored = { id: draft.id, opening: this.opening };
      const toolbar = [...this.panels.values()].find((p) => p.description.type === "toolbar");
      this.link.send("panel", toolbar.description.id, "restore", draft.tables);
      for (const { name, values } of draft.pending) this.link.send("edit", null, name, ...values);
      this.offer.hidden = true;
    };
    this.offer.replaceChildren(
      h(
        "span",
        {},
        `Unsaved work on “${draft.title}”, from ${new Date(draft.time).toLocaleString()}.`,
      ),
      button("Restore", restore),
      button("Discard", () => drafts.discard(draft.id).then(() => this.#offerDrafts())),
      others.length > 1
        ? button(`Older (${others.indexOf(draft) + 1} of ${others.length})`, () =>
            this.#offerDrafts(skipped + 1),
          )
        : "",
      button("Later", () => (this.offer.hidden = true)),
    );
  }
}
