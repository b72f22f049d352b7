import { _ } from "../phrases.js";
import { speaking } from "./speaking.js";

export function mount(root) {
  const picked = () => root.querySelector("input[name=word]:checked");
  speaking(root, () => ({ url: picked().value, text: picked().dataset.text }), pairVerdict);
}

export function pairVerdict({ result, correct, answer }) {
  if (result.status === "no_speech") return "";
  if (correct) return _("Yes, that was “{word}”.", { word: answer });
  if (correct === null) return _("The two words could not be told apart in this recording.");
  if (answer) return _("That sounded like “{heard}”, not “{word}”.", { heard: answer, word: result.text });
  return _("That was not clearly either word.");
}
