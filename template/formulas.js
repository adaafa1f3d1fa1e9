// Formulas that are folded away cost nothing until they are unfolded.
function typesetWhenUnfolded(library) {
  const nothing = new Proxy(() => {}, { get: () => nothing });
  window.MathJax = nothing;

  async function load() {
    window.MathJax = {
      tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
      startup: { typeset: false },
      options: { enableMenu: false },
    };
    await import(library);
    await MathJax.startup.promise;
  }

  let loaded;
  async function typeset({ target }) {
    if (!target.open || !target.closest(".jp-MarkdownOutput")) return;
    await (loaded ??= load());
    await MathJax.typesetPromise([target]);
  }
  document.addEventListener("toggle", typeset, true);
}
