/** @param {string} selector */
function inArticle(selector) {
  return /** @type {HTMLElement[]} */ ([...document.querySelectorAll(`article ${selector}`)]);
}

// Shrinks each formula that is wider than its column, so that a phone shows the whole of it.
function fitFormulas() {
  const formulas = inArticle(".math");
  for (const formula of formulas) formula.style.fontSize = "";
  // Twice, since the room beside an equation's number does not shrink in proportion.
  for (let pass = 0; pass < 2; pass++) {
    const shares = formulas.map(shareThatFits);
    formulas.forEach((formula, i) => {
      if (shares[i] < 1) {
        formula.style.fontSize = `${(parseFloat(formula.style.fontSize) || 100) * shares[i] * 0.98}%`;
      }
    });
  }
}

/** @param {HTMLElement} formula */
function shareThatFits(formula) {
  if (formula.tagName === "DIV") {
    const boxes = [formula, ...formula.querySelectorAll("mjx-container")];
    return formula.clientWidth / Math.max(...boxes.map((box) => box.scrollWidth));
  }
  const paragraph = formula.closest("p, li");
  const typeset = formula.querySelector("mjx-math") ?? formula; // It can overflow its span.
  return paragraph ? paragraph.clientWidth / typeset.getBoundingClientRect().width : 1;
}

// A box that scrolls sideways must be within reach of the keyboard.
function letKeysScroll() {
  for (const box of inArticle(":is(pre, .cell_output .output)")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

window.addEventListener("load", async () => {
  await Reflect.get(window, "MathJax")?.startup?.promise;
  await document.fonts.ready;
  let width = 0;
  const article = document.querySelector("article");
  if (!article) return;
  const refit = () => {
    if (article.clientWidth === width) return;
    width = article.clientWidth;
    fitFormulas();
    letKeysScroll();
    article.dataset.fitted = String(width);
  };
  // Not the window's resize: the sidebar glides in after it, and narrows the article again.
  // A change of layout within the observer itself would be reported as a loop.
  new ResizeObserver(() => requestAnimationFrame(refit)).observe(article);
  article.addEventListener("toggle", () => ((width = 0), refit()), true);
  refit();
});
