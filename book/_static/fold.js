// A second reading starts folded, and prints in full.
/** @type {HTMLDetailsElement[]} */
let openedForPrint = [];

window.addEventListener("beforeprint", () => {
  const sections = [...document.querySelectorAll("details")];
  openedForPrint = sections.filter((section) => section.matches(".gt-second:not([open])"));
  for (const section of openedForPrint) section.open = true;
});

window.addEventListener("afterprint", () => {
  for (const section of openedForPrint) section.open = false;
});
