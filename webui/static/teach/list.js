// Preview a list of words, let the teacher correct how it was read, then add its good rows.

import { element, reporting } from "../dom.js";
import { markSaved } from "../forms.js";
import { swap } from "../pages.js";
import { _ } from "../phrases.js";
import { play } from "../player.js";
import { ask, askBlob, fields } from "../server.js";

const MOST_PROBLEMS = 200;

export function mount(root) {
  const form = root.querySelector("form");
  const bar = root.querySelector("progress");
  const preview = root.querySelector("[data-preview]");
  const part = (name) => preview.querySelector(`[data-${name}]`);
  const copyOf = (name) => root.querySelector(`template[data-${name}]`).content.firstElementChild.cloneNode(true);
  const add = part("add");
  let choices = {}; // sent with the list; whatever is missing is guessed
  let roles = [];
  let corrections = {};
  let latest = 0;

  // The server sends a line of JSON for each step, and the outcome last.
  async function send(extra, quietly = false) {
    const data = fields({ ...choices, ...corrections, ...extra }, form);
    for (const role of roles) data.append("column", role);
    bar.removeAttribute("value");
    bar.hidden = quietly; // it moves what is below it, and a press under way would miss
    try {
      const response = await ask(form.action, data);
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
      throw new Error(_("The server stopped part-way. Try again."));
    } finally {
      bar.hidden = true;
    }
  }

  const refresh = reporting(form, async (isCorrection) => {
    const turn = ++latest;
    add.disabled = !isCorrection;
    const found = await send({}, isCorrection);
    if (turn !== latest) return;
    showCounts(found);
    // The rows stay after a correction, since a press on one of them may be under way.
    if (!isCorrection) {
      showGuess(found);
      part("rows").replaceChildren(...found.readings.map((one) => row(one, found.voiced)));
    }
    preview.hidden = add.disabled = false;
  });

  function offer(name, options, chosen) {
    const select = part(name).querySelector("select");
    part(name).hidden = options.length < 2;
    select.replaceChildren(...select.querySelectorAll("[data-fixed]"), ...options.map(([value, label]) => new Option(label, value)));
    select.value = chosen ?? "";
  }

  function showGuess({ encoding, encodings, sheets, separator, header, columns }) {
    choices.encoding = encoding;
    offer("encoding", encodings, encoding);
    offer("sheet", sheets.map((name) => [name, name]), choices.sheet);
    part("separator").querySelector("select").value = separator;
    part("header").querySelector("input").checked = header;
    const column = ({ role, cells }) => {
      const label = copyOf("column");
      label.querySelector("bdi").textContent = cells.join(", ");
      const select = label.querySelector("select");
      select.value = select.dataset.was = role;
      return label;
    };
    part("columns").replaceChildren(...(columns.length > 1 ? columns.map(column) : []));
  }

  function showCounts({ new: count, known, problems, notes }) {
    const facts = [
      _("New: {count}.", { count }),
      known && _("Repeated or here already: {count}.", { count: known }),
      problems.length && _("With a problem, and left out: {count}.", { count: problems.length }),
    ];
    part("counts").textContent = facts.filter(Boolean).join(" ");
    part("notes").replaceChildren(...[...notes, ...problems.slice(0, MOST_PROBLEMS)].map((one) => element("li", "", one)));
    add.textContent = _("Add {count} to the lesson", { count });
    add.hidden = !count;
  }

  function row({ key, text, plain, translation, reading }, voiced) {
    const item = copyOf("row");
    const [button, input] = item.querySelectorAll("button, input");
    const [said, meaning] = item.querySelectorAll("bdi");
    [said.textContent, meaning.textContent] = [plain, translation];
    input.dataset.key = `sounds ${key}`;
    input.value = corrections[input.dataset.key] ?? "";
    input.placeholder = reading ?? "?";
    input.ariaLabel = _("Sounds of {word}", { word: plain });
    button.ariaLabel = _("Play {word}", { word: plain });
    button.hidden = !voiced;
    const listen = () => play(askBlob(root.dataset.listen, fields({ text, sounds: input.value })));
    button.addEventListener("click", reporting(part("rows"), listen));
    return item;
  }

  // A role that two columns have goes to the one just changed, and the other takes its old one.
  function chooseRole(changed) {
    const selects = [...part("columns").querySelectorAll("select")];
    const other = changed.value && selects.find((one) => one !== changed && one.value === changed.value);
    if (other) other.value = changed.dataset.was;
    roles = selects.map((one) => one.value);
  }

  preview.addEventListener("input", ({ target }) => {
    if (target.dataset.key) corrections[target.dataset.key] = target.value;
  });
  preview.addEventListener("change", ({ target }) => {
    if (target.closest("[data-columns]")) chooseRole(target);
    else if (target.name === "header") choices.header = target.checked ? "yes" : "no";
    else if (target.name) [choices[target.name], roles] = [target.value, []];
    refresh(Boolean(target.dataset.key)); // leaving a field for the button must not disable it
  });
  form.addEventListener("input", () => {
    [preview.hidden, choices, roles, corrections] = [true, {}, [], {}];
    latest++;
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("submit", () => refresh(false));
  add.addEventListener(
    "click",
    reporting(form, async () => {
      await send({ save: "yes" });
      markSaved(form);
      await swap(location.href);
    }),
  );
}
