import { pairVerdict } from "./pairs.js";
import { speaking } from "./speaking.js";

export function mount(root) {
  const { answer: url, text, ofPair } = root.querySelector("[data-answer]").dataset;
  speaking(root, () => ({ url, text }), ofPair === undefined ? undefined : pairVerdict);
}
