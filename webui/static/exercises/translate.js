import { _ } from "../phrases.js";
import { speaking } from "./speaking.js";

export function mount(root) {
  const url = root.querySelector("[data-answer]").dataset.answer;
  const note = root.querySelector("[data-comment]");
  root.querySelector(".headline").after(note);

  function verdict({ correct, comment }) {
    note.textContent = comment;
    note.hidden = !comment;
    if (correct === null) return "";
    return correct ? _("Right! You said:") : _("Not the right answer. The colours are only for how you said it.");
  }

  speaking(root, () => ({ url, text: root.querySelector("[data-model]").textContent }), verdict);
}
