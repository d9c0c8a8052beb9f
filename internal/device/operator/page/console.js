
// The console, after case.js. Cases come as HTML that the simulator has escaped;
// all other text is set as text.
const byID = id => document.getElementById(id);
const answers = byID("answers"), pane = byID("pane"), cases = byID("cases");
// A new prompt takes no answer for this many milliseconds, so that a click or a
// key meant for the one before it does nothing.
const settling = 600;
const outcomes = ["pass", "fail", "inconc", "error", "none", "not-applicable", "not-run"];
// chosen holds what the operator has opened or closed, by id.
const chosen = new Map();
let asked = null, arming;

function element(tag, className, textContent = "") {
  return Object.assign(document.createElement(tag), {className, textContent});
}

function showCases(update) {
  const following = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 40;
  for (const html of update.cases) {
    const parsed = Object.assign(document.createElement("template"), {innerHTML: html});
    const section = parsed.content.firstElementChild, old = byID(section.id);
    for (const message of all(".message", section)) message.open = chosen.get(message.id) ?? message.open;
    section.open = old?.open;
    if (old) old.replaceWith(section);
    else cases.append(section);
  }
  while (cases.children.length > update.kept) {
    for (const gone of [cases.firstElementChild, ...all(".message", cases.firstElementChild)]) chosen.delete(gone.id);
    cases.firstElementChild.remove();
  }
  for (const section of cases.children) section.open = chosen.get(section.id) ?? !section.nextElementSibling;
  return following;
}

function showTotals(totals) {
  const present = outcomes.filter(name => totals?.[name]);
  const label = name => name === "not-run" ? "to go" : name.replace("-", " ");
  byID("totals").replaceChildren(...present.map(name => element("span", name, `${totals[name]} ${label(name)}`)));
  byID("progress").hidden = !present.length;
  byID("progress").replaceChildren(...present.map(name => {
    const part = element("a", name);
    part.style.flexGrow = totals[name];
    return part;
  }));
}

function say(kind, situation, instruction, remark) {
  byID("desk").className = kind;
  for (const [id, text] of Object.entries({situation, instruction, remark})) {
    if (byID(id).textContent !== text) byID(id).textContent = text; // or a screen reader repeats it
  }
  document.title = `${asked ? "● " + instruction : situation}: ${byID("title").textContent}`;
}

function ask(prompt) {
  if (prompt?.number === asked?.number) return;
  asked = prompt;
  clearTimeout(arming);
  if (answers.contains(document.activeElement)) document.activeElement.blur();
  answers.hidden = !prompt;
  answers.disabled = true;
  if (!prompt) return;
  const labels = prompt.question ? ["Yes", "No", "Cannot tell"] : ["Done", "Device refused", "Cannot do this"];
  all("button span", answers).forEach((span, i) => span.textContent = labels[i]);
  answers.querySelector("kbd").textContent = prompt.question ? "Y" : "Enter";
  byID("note").value = "";
  arming = setTimeout(() => answers.disabled = false, settling);
}

function show(update) {
  const following = showCases(update), prompt = update.prompt;
  byID("title").textContent = update.title;
  document.body.classList.toggle("serving", update.serving);
  showTotals(update.totals);
  ask(prompt);
  if (update.ended) {
    events.close();
    say("ended", "Ended", "The run has ended.", "The terminal says where its results are. This page cannot be reloaded.");
    byID("trouble").hidden = true;
    byID("verdict").hidden = !update.verdict; // a run that could not start has none
    byID("verdict").className = byID("verdict").querySelector("span").textContent = update.verdict;
    byID("partial").hidden = !update.partial;
  } else if (update.serving) {
    say("", "Serving", update.awaited, "The latest messages are below, as they pass.");
  } else if (prompt) {
    say(prompt.question ? "question" : "action", `${prompt.question ? "Question" : "Your turn"} · ${prompt.case}`, prompt.text, update.awaited);
  } else {
    say("idle", "Running", "Nothing for you to do now.", update.awaited);
  }
  if (following) pane.scrollTop = pane.scrollHeight;
}

async function answer(result) {
  if (!asked || answers.disabled) return;
  const prompt = asked;
  answers.disabled = true;
  let trouble = "";
  try {
    const response = await fetch("answer", {method: "POST", body: JSON.stringify({prompt: prompt.number, result, detail: byID("note").value})});
    if (!response.ok) trouble = await response.text();
  } catch {
    trouble = "The answer did not reach the simulator.";
  }
  if (trouble && asked === prompt) answers.disabled = false;
  Object.assign(byID("trouble"), {textContent: trouble, hidden: !trouble});
}

document.addEventListener("click", event => {
  const button = event.target.closest("button"), details = event.target.closest("summary")?.parentElement;
  const link = event.target.closest("a[href^='#']"), message = link && byID(link.hash.slice(1));
  if (button && event.detail < 2) answer(button.value);
  if (details) chosen.set(details.id, !details.open);
  if (message) chosen.set(message.id, message.open = true);
});

document.addEventListener("keydown", event => {
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input")) return;
  // A stray Enter must not pass a check.
  const enter = asked?.question || event.target.matches("button, summary, a") ? undefined : "ok";
  const result = {y: "ok", enter, n: "no", u: "unsupported"}[event.key.toLowerCase()];
  if (result) answer(result);
});

const events = new EventSource("events");
events.onopen = () => cases.replaceChildren(); // the first update has them all
events.onmessage = event => show(JSON.parse(event.data));
events.onerror = () => {
  ask(null);
  say("lost", "No connection", "The simulator does not answer.", "It may have been stopped: see its terminal.");
};
