"use strict";

const texts = document.body.dataset;
const byId = (id) => document.getElementById(id);
const typeset = (mathml) => new DOMParser().parseFromString(mathml, "application/xml").documentElement;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// Where the browser refuses the clipboard, the text is shown in `spare`, selected.
async function copy(button, text, spare) {
  button.dataset.label ??= button.textContent;
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = texts.copied;
    setTimeout(() => { button.textContent = button.dataset.label; }, 2000);
  } catch {
    spare.textContent = text;
    spare.classList.add("selected");
    getSelection().selectAllChildren(spare);
    button.textContent = texts.copy;
  }
}

async function withDocument(suffix, use) {
  try {
    const response = await fetch(`document${suffix}`);
    byId("failure").textContent = response.ok ? "" : await response.text();
    if (response.ok) await use(await response.blob());
  } catch {
    byId("failure").textContent = texts.stopped;
  }
}

byId("copy-all").onclick = ({ target }) =>
  withDocument("", async (blob) => copy(target, await blob.text(), byId("failure")));
for (const button of document.querySelectorAll("[data-suffix]")) {
  const { suffix } = button.dataset;
  button.onclick = () => withDocument(suffix, (blob) =>
    element("a", { href: URL.createObjectURL(blob), download: texts.file + suffix }).click());
}

function card(formula) {
  const article = byId("formula").content.firstElementChild.cloneNode(true);
  const code = article.querySelector("code");
  const pieces = formula.pieces ?? [formula];
  article.querySelector(".typeset").append(...pieces.map(({ text, shown }) => text ?? typeset(shown)));
  code.textContent = formula.latex;
  for (const button of article.querySelectorAll("button")) {
    button.disabled = !formula.latex;
    button.onclick = () => copy(button, formula[button.dataset.form], code);
  }
  return article;
}

function choice({ number, phrase, shown }, words) {
  const onclick = () => fetch("choice", { method: "POST", body: JSON.stringify({ number, words }) });
  return element("button", { type: "button", onclick },
    element("div", { className: "typeset" }, typeset(shown)),
    element("small", { lang: "ru" }, `«${phrase}»`));
}

function topic({ title, rows }) {
  const line = ({ say, shown, does }) => element("tr", {},
    element("td", { lang: "ru" }, say), element("td", {}, does ?? typeset(shown)));
  return [element("h2", {}, title), element("table", { className: "sheet" }, ...rows.map(line))];
}

fetch("sheet").then((response) => response.json())
  .then((topics) => byId("sheet").append(...topics.flatMap(topic)));

let items = new Map();
const events = new EventSource("events");
events.onerror = () => { byId("status").textContent = texts.stopped; };
// A line that is still there is left alone, so that speech does not take a button from under the pointer.
events.addEventListener("lines", (message) => {
  const before = items;
  items = new Map(JSON.parse(message.data).map((line) =>
    [line.key, before.get(line.key) ?? element("li", { className: "finished" }, card(line))]));
  for (const [key, item] of before) if (!items.has(key)) item.remove();
  let next = null;
  for (const item of [...items.values()].reverse()) {
    if (!item.isConnected) byId("lines").insertBefore(item, next);
    next = item;
  }
});
events.onmessage = (message) => {
  const { formula, others, place, heard, words, notes, asleep } = JSON.parse(message.data);
  if (!formula) return;
  byId("status").textContent = asleep ? texts.asleep : texts.listening;
  document.body.classList.toggle("asleep", asleep);
  byId("current").replaceChildren(card(formula));
  byId("others").replaceChildren(...others.map((other) => choice(other, words)));
  const after = [...items.values()][place] ?? null;
  if (byId("editing").nextElementSibling !== after) byId("lines").insertBefore(byId("editing"), after);
  byId("notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
  byId("heard").textContent = heard;
  byId("words").textContent = words;
  byId("editing").scrollIntoView({ block: "nearest" });
  const box = byId("current").querySelector(".typeset");
  const cursor = box.querySelector(".cursor")?.getBoundingClientRect();
  if (cursor) box.scrollLeft += cursor.right - box.getBoundingClientRect().right + 48;
};
