import { speaking } from "./speaking.js";

export function mount(root) {
  const picked = () => root.querySelector("input[name=word]:checked");
  speaking(root, () => ({ url: picked().value, text: picked().parentElement.textContent }), verdict);
}

function verdict({ result, correct, answer }, meant) {
  if (result.status === "no_speech") return "";
  if (correct) return `Yes, that was “${answer}”.`;
  return answer ? `That sounded like “${answer}”, not “${meant}”.` : "That did not sound like either word.";
}
