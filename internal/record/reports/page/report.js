// The page can be read and filtered without this script, which adds the search
// and follows links. It comes after case.js.
const search = document.getElementById("search");
function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  for (const section of all(".case")) {
    const text = all(":scope > summary, .about, .finding, .purposes", section).map(e => e.textContent).join(" ").toLowerCase();
    section.hidden = !words.every(word => text.includes(word));
  }
  document.getElementById("nothing").hidden = all(".case").some(section => section.offsetParent);
}

function reveal(id) {
  const target = document.getElementById(id);
  if (!target) return;
  if (!target.closest(".case")?.offsetParent) {
    document.querySelector("[name=show]").checked = true;
    search.value = "";
    filter();
  }
  for (let d = target.closest("details"); d; d = d.parentElement.closest("details")) d.open = true;
  target.scrollIntoView();
}

search.hidden = false;
document.querySelector(".filters").addEventListener("input", filter);
document.addEventListener("click", event => {
  const link = event.target.closest("a[href^='#']");
  if (link) reveal(link.hash.slice(1));
});

// For browsers whose style sheets cannot open a details element.
let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = all(".case, .setup, .message.fail, .message.warn").filter(d => !d.open);
  for (const d of openedForPrint) d.open = true;
});
addEventListener("afterprint", () => openedForPrint.forEach(d => d.open = false));

addEventListener("load", () => showFaults(document));
addEventListener("hashchange", () => reveal(location.hash.slice(1)));
reveal(location.hash.slice(1));
