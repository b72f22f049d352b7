// Preview a list of words, then add the rows that have no problem.

import { element, reporting } from "../dom.js";
import { markSaved } from "../forms.js";
import { swap } from "../pages.js";
import { ask, fields } from "../server.js";

const MOST_PROBLEMS = 200;

export function mount(root) {
  const form = root.querySelector("form");
  const bar = root.querySelector("progress");
  const preview = root.querySelector("[data-preview]");
  const add = preview.querySelector("button");

  // The server sends a line of JSON for each step, and the outcome last.
  async function send(extra) {
    preview.hidden = true;
    bar.removeAttribute("value");
    bar.hidden = false;
    try {
      const response = await ask(form.action, fields(extra, form));
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let unfinished = "";
      for (let piece; !(piece = await reader.read()).done; ) {
        const lines = (unfinished + piece.value).split("\n");
        unfinished = lines.pop();
        for (const line of lines.map((text) => JSON.parse(text))) {
          if (line.message) throw new Error(line.message);
          if (line.rows) return line;
          bar.value = line.done / line.total;
        }
      }
      throw new Error("The server stopped part-way. Try again.");
    } finally {
      bar.hidden = true;
    }
  }

  function show({ new: count, known, problems, rows }) {
    const facts = [
      `${count} new`,
      known && `${known} repeated or here already`,
      problems.length && `${problems.length} with a problem, which will be left out`,
    ];
    const row = ([text, translation]) =>
      element("li", "", element("bdi", "grow", text), element("bdi", "hint", translation));
    preview.hidden = false;
    preview.querySelector("[role=status]").textContent = `${facts.filter(Boolean).join("; ")}.`;
    preview.querySelector(".notes").replaceChildren(...problems.slice(0, MOST_PROBLEMS).map((one) => element("li", "", one)));
    preview.querySelector(".list").replaceChildren(...rows.map(row));
    add.textContent = `Add ${count} to the lesson`;
    add.hidden = !count;
  }

  form.addEventListener("input", () => (preview.hidden = true));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("submit", reporting(form, async () => show(await send({}))));
  add.addEventListener("click", reporting(form, () => send({ save: "yes" }).then(() => markSaved(form)).then(() => swap(location.href))));
}
