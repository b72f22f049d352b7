// A past attempt.

import { fetched, resultView } from "./result.js";

export function mount(root) {
  const [result, recordings] = JSON.parse(root.dataset.shown);
  const show = resultView(root.querySelector("[data-result]"), { language: () => root.dataset.language });
  show(result, fetched(recordings));
}
