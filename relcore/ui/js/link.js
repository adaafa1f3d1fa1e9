// The line to the kernel: numbered messages, the heartbeat, and libraries loaded once per page.

const PART = 1_000_000;
const PING_EVERY = 3000;
const SILENCE = 9000;

const libraries = (globalThis.relcoreLibraries ??= {});

const LOADERS = {
  grid: (url) => import(url),
  plotly: (url) =>
    new Promise((resolve, reject) => {
      const script = document.createElement("script");
      Object.assign(script, { src: url, onload: () => resolve(window.Plotly), onerror: reject });
      document.head.append(script);
    }),
};

export class Link {
  view = Math.random().toString(36).slice(2);
  asked = 0; // the number of the last message that was not a ping
  #number = 0;
  #waitingSince = null;
  #wanted = {};

  constructor(model, { receive, connected, busy }) {
    Object.assign(this, { model, busy });
    this.listener = (message, buffers) => {
      this.#waitingSince = null;
      connected(true);
      if (message.library) this.#wanted[message.library]?.(buffers);
      else if (message.view === this.view) receive(message);
    };
    model.on("msg:custom", this.listener);
    this.timer = setInterval(() => {
      if (document.hidden) return; // a forgotten tab should not keep a hub's server awake
      if (this.#waitingSince && Date.now() - this.#waitingSince > SILENCE) connected(false);
      this.send("ping");
    }, PING_EVERY);
  }

  send(action, ...values) {
    const number = ++this.#number;
    const whole = JSON.stringify({ view: this.view, number, action, arguments: values });
    const text = whole.replace(
      /[\ud800-\udfff]/g,
      (unit) => "\\u" + unit.charCodeAt(0).toString(16),
    );
    this.#waitingSince ??= Date.now();
    if (action !== "ping") {
      this.asked = number;
      this.busy();
    }
    try {
      for (let part = 0; part * PART < text.length; part++) {
        const end = (part + 1) * PART;
        this.model.send({ part, text: text.slice(end - PART, end), last: end >= text.length });
      }
    } catch {
      this.#waitingSince = 1; // the kernel is known to be dead: the next beat says so
    }
    return number;
  }

  library(name) {
    return (libraries[name] ??= new Promise((resolve) => {
      this.#wanted[name] = resolve;
      this.send("library", name);
    }).then((buffers) => {
      delete this.#wanted[name];
      return LOADERS[name](URL.createObjectURL(new Blob(buffers, { type: "text/javascript" })));
    }));
  }

  close() {
    clearInterval(this.timer);
    for (const name of Object.keys(this.#wanted)) delete libraries[name];
    this.send("bye");
    this.model.off("msg:custom", this.listener);
  }
}
