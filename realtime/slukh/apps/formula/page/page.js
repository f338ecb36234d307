"use strict";

const byId = (id) => document.getElementById(id);

function card({ mathml, text }) {
  const article = byId("formula").content.firstElementChild.cloneNode(true);
  const math = new DOMParser().parseFromString(mathml, "application/xml").documentElement;
  article.querySelector(".typeset").append(math);
  article.querySelector("code").textContent = text;
  const button = article.querySelector("button");
  button.disabled = !text;
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(article.querySelector("code"));
      button.textContent = "Press Ctrl-C";
    }
  };
  return article;
}

function note(text) {
  return Object.assign(document.createElement("li"), { textContent: text });
}

const events = new EventSource("events");
events.onerror = () => { byId("status").textContent = "Dictation has stopped"; };
events.onmessage = (message) => {
  const { formulas, heard, words, notes } = JSON.parse(message.data);
  if (!formulas) return;
  const [current, ...finished] = formulas.map(card);
  byId("status").textContent = "Connected";
  byId("current").replaceChildren(current);
  byId("finished").replaceChildren(...finished);
  byId("notes").replaceChildren(...notes.map(note));
  byId("heard").textContent = heard;
  byId("words").textContent = words;
  current.querySelector(".cursor")?.scrollIntoView({ block: "nearest", inline: "nearest" });
};
