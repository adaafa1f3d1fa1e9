// Large libraries, loaded once per page: from the server, which lets the browser keep them, or
// else through the kernel.

const loaded = (globalThis.relcoreModules ??= {});
const config = () => JSON.parse(document.getElementById("jupyter-config-data")?.text ?? "{}");

// The whole of plotly.js is no module, and leaves itself in a global.
async function load(url) {
  const module = await import(new URL(url, location.href).href);
  return Object.keys(module).length ? module : { Plotly: window.Plotly };
}

export class Libraries {
  #wanted = {};

  constructor(link, versions) {
    Object.assign(this, { link, versions, addresses: config().relcoreLibraries ?? {} });
  }

  get(name) {
    const [file, url] = [this.versions[name], this.addresses[name]];
    const fromKernel = () => this.#fromKernel(name);
    return (loaded[file] ??= url?.endsWith(file) ? load(url).catch(fromKernel) : fromKernel());
  }

  receive(name, buffers) {
    this.#wanted[name]?.(buffers);
    delete this.#wanted[name];
  }

  close() {
    for (const name of Object.keys(this.#wanted)) delete loaded[this.versions[name]];
  }

  async #fromKernel(name) {
    const buffers = await new Promise((resolve) => {
      this.#wanted[name] = resolve;
      this.link.send("library", name);
    });
    return load(URL.createObjectURL(new Blob(buffers, { type: "text/javascript" })));
  }
}
