import { speaking } from "./speaking.js";

export function mount(root) {
  const url = root.querySelector("[data-answer]").dataset.answer;
  speaking(root, () => ({ url, text: root.querySelector(".prompt").textContent }));
}
