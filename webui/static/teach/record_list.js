// Records a lesson's words in turn. Each take is saved and played back, and one key starts the next.

import { element } from "../dom.js";
import { _ } from "../phrases.js";
import { play } from "../player.js";
import { abandonRecording, recorder } from "../recorder.js";
import { askJson, fields } from "../server.js";
import { onKeys } from "./keys.js";

export function mount(root) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const words = JSON.parse(root.dataset.words);
  const state = () => part("recorder").dataset.state ?? "idle";
  let at = 0;

  function show() {
    const word = words[at];
    const isLast = at === words.length - 1;
    part("place").textContent = _("{number} of {all}", { number: at + 1, all: words.length });
    part("word").textContent = word.text;
    part("word").classList.toggle("long", word.text.length > 24);
    part("translation").textContent = word.translation;
    part("warnings").replaceChildren(...(word.warnings ?? []).map((one) => element("li", "", one)));
    part("previous").hidden = at === 0;
    part("hear").hidden = !word.take;
    part("skip").hidden = isLast || !!word.take;
    part("next").hidden = isLast || !word.take;
    part("finish").hidden = !isLast;
    root.querySelector("progress").value = words.filter((one) => one.take).length;
  }

  const hear = () => words[at].take && play(words[at].take).catch(() => {}); // it is saved anyway
  const take = recorder(part("recorder"), {
    text: () => words[at].text,
    busy: _("Saving…"),
    async onTake(audio) {
      const word = words[at];
      Object.assign(word, await askJson(word.url, fields({ audio })), { take: audio });
      show();
      hear();
      return _("Saved.");
    },
  });

  // The key must not land on the Record button, which would make the same word again.
  function record() {
    take.again();
    document.activeElement.blur();
  }

  function move(step) {
    if (state() === "busy" || !words[at + step]) return false;
    abandonRecording();
    at += step;
    take.clear();
    show();
    return true;
  }

  function onwards() {
    if (state() === "recording") root.querySelector(".record").click();
    else if (state() === "busy") return;
    else if (!words[at].take || move(1)) record();
    else part("finish").click();
  }

  const actions = { previous: () => move(-1), skip: () => move(1), next: onwards, hear };
  for (const [name, action] of Object.entries(actions)) part(name).addEventListener("click", action);
  root.addEventListener("click", (event) => event.detail && event.target.closest("button")?.blur());
  onKeys(root, { " ": onwards, enter: onwards, r: record, l: hear, arrowup: actions.previous, arrowdown: actions.skip });
  show();
}
