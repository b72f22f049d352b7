import { reporting } from "../dom.js";
import { askJson, fields } from "../server.js";

export function mount(root) {
  const { answer, said } = root.querySelector("[data-answer]").dataset;
  const verdict = root.querySelector(".verdict");
  const choices = [...root.querySelectorAll(".choice")];
  const disable = (disabled) => choices.forEach((choice) => (choice.disabled = disabled));

  async function choose(choice) {
    disable(true);
    const reply = await askJson(answer, fields({ chosen: choice.value })).catch((error) => {
      disable(false);
      throw error;
    });
    choices.find((one) => (one === choice) === reply.correct).classList.add("right");
    verdict.textContent = reply.correct ? `Yes, it was “${said}”.` : `It was “${said}”. Listen to both.`;
    for (const part of root.querySelectorAll("[data-after]")) part.hidden = false;
    root.querySelector("a.primary").focus();
  }

  for (const choice of choices) choice.addEventListener("click", reporting(verdict, () => choose(choice)));
}
