"use strict";

const texts = document.body.dataset;
const byId = (id) => document.getElementById(id);
const typeset = (mathml) => new DOMParser().parseFromString(mathml, "application/xml").documentElement;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function card(formula) {
  const article = byId("formula").content.firstElementChild.cloneNode(true);
  const code = article.querySelector("code");
  article.querySelector(".typeset").append(typeset(formula.shown));
  code.textContent = formula.latex;
  for (const button of article.querySelectorAll("button")) {
    const label = button.textContent;
    button.disabled = !formula.latex;
    button.onclick = async () => {
      try {
        await navigator.clipboard.writeText(formula[button.dataset.form]);
        button.textContent = texts.copied;
        setTimeout(() => { button.textContent = label; }, 2000);
      } catch {
        code.textContent = formula[button.dataset.form];
        getSelection().selectAllChildren(code);
        button.textContent = texts.copy;
      }
    };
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

let listed = "";
const events = new EventSource("events");
events.onerror = () => { byId("status").textContent = texts.stopped; };
events.onmessage = (message) => {
  const { formula, others, finished, heard, words, notes, asleep } = JSON.parse(message.data);
  if (!formula) return;
  byId("status").textContent = asleep ? texts.asleep : texts.listening;
  document.body.classList.toggle("asleep", asleep);
  byId("current").replaceChildren(card(formula));
  byId("others").replaceChildren(...others.map((other) => choice(other, words)));
  // Left alone while it is the same, so that speech does not take a button from under the pointer.
  if (listed !== (listed = JSON.stringify(finished))) {
    byId("finished").replaceChildren(...finished.map((one) => element("li", {}, card(one))));
  }
  byId("notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
  byId("heard").textContent = heard;
  byId("words").textContent = words;
  const box = byId("current").querySelector(".typeset");
  const cursor = box.querySelector(".cursor")?.getBoundingClientRect();
  if (cursor) box.scrollLeft += cursor.right - box.getBoundingClientRect().right + 48;
};
