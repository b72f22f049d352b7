// Brings a learner's error patterns up to date, without holding up the page.

import { askJson, fields } from "./server.js";

const LONGEST_WAIT = 15000;

export async function mount(root) {
  for (let wait = 500; root.isConnected; wait = Math.min(wait * 1.3, LONGEST_WAIT)) {
    try {
      const { card } = await askJson(root.dataset.refresh, fields({}));
      if (card) return root.replaceChildren(...new DOMParser().parseFromString(card, "text/html").querySelector("section").children);
    } catch (error) {
      root.querySelector("[role=status]").textContent = error.message;
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}
