// A past attempt.

import { fetched, resultView } from "./result.js";

export function mount(root) {
  const [result, recordings] = JSON.parse(root.dataset.shown);
  resultView(root.querySelector("[data-result]"))(result, fetched(recordings));
}
