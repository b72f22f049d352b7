import { reporting } from "../dom.js";
import { send } from "../outbox.js";
import { _ } from "../phrases.js";

export function mount(root) {
  const { answer, said: word } = root.querySelector("[data-answer]").dataset;
  const verdict = root.querySelector(".verdict");
  const choices = [...root.querySelectorAll(".choice")];
  const disable = (disabled) => choices.forEach((choice) => (choice.disabled = disabled));

  async function choose(choice) {
    disable(true);
    const reply = await send(answer, { chosen: choice.value }, (words) => (verdict.textContent = words)).catch((error) => {
      disable(false);
      throw error;
    });
    choices.find((one) => (one === choice) === reply.correct).classList.add("right");
    verdict.textContent = reply.correct ? _("Yes, it was “{word}”.", { word }) : _("It was “{word}”. Listen to both.", { word });
    for (const part of root.querySelectorAll("[data-after]")) part.hidden = false;
    const offered = root.querySelector(reply.correct ? "[data-onwards]" : "[data-again]");
    offered.classList.add("primary");
    offered.focus();
  }

  for (const choice of choices) choice.addEventListener("click", reporting(verdict, () => choose(choice)));
}
