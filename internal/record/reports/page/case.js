// Moves the eye to the right place in a message and its table.
"use strict";
const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function centre(element) {
  const pane = element?.closest(".scroll");
  if (pane) {
    pane.scrollTop += element.getBoundingClientRect().top - pane.getBoundingClientRect().top - pane.clientHeight / 3;
  }
}

function showFaults(root) {
  for (const pane of all("details[open] > .panel .scroll", root)) {
    centre(pane.querySelector("mark.fail, tr.fail") ?? pane.querySelector("mark, tr.warn"));
  }
}

function pick(row) {
  const panel = row.closest(".panel"), line = panel.querySelector("ol").children[row.dataset.line - 1];
  for (const picked of all(".picked", panel)) picked.classList.remove("picked");
  row.classList.add("picked");
  line?.classList.add("picked");
  centre(line);
}

document.addEventListener("toggle", event => showFaults(event.target), true);
document.addEventListener("click", event => {
  const row = event.target.closest("tr[data-line]");
  if (row) pick(row);
});
