// Brings the sliders of geoteach.explore to life. Every frame is already in the page, one
// <img> for each combination, with the last slider changing fastest.
/** @param {Element} figure */
function showFrame(figure) {
  let index = 0;
  for (const row of figure.querySelectorAll("label")) {
    const input = /** @type {HTMLInputElement} */ (row.querySelector("input"));
    const output = /** @type {HTMLOutputElement} */ (row.querySelector("output"));
    const values = row.querySelectorAll("data");
    const text = values[input.valueAsNumber].value;
    output.textContent = text;
    input.setAttribute("aria-valuetext", text);
    index = index * values.length + input.valueAsNumber;
  }
  figure.querySelectorAll("img").forEach((image, i) => (image.hidden = i !== index));
}

document.addEventListener("input", (event) => {
  const figure = event.target instanceof Element && event.target.closest(".gt-explore");
  if (figure) showFrame(figure);
});

// On reload and on going back, a browser restores the sliders without an input event.
for (const name of ["DOMContentLoaded", "pageshow"]) {
  window.addEventListener(name, () => document.querySelectorAll(".gt-explore").forEach(showFrame));
}
