// A second reading starts folded, and prints in full.
let openedForPrint = [];

window.addEventListener("beforeprint", () => {
  openedForPrint = [...document.querySelectorAll("details.gt-second:not([open])")];
  for (const section of openedForPrint) section.open = true;
});

window.addEventListener("afterprint", () => {
  for (const section of openedForPrint) section.open = false;
});
