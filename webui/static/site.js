// Starts each page, and handles the buttons, links and forms that all pages have.

import { reporting } from "./dom.js";
import "./forms.js";
import "./outbox.js";
import { mount, swap } from "./pages.js";
import { play } from "./player.js";
import { askBlob } from "./server.js";

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-play]");
  if (button?.dataset.play) {
    const listen = () => play(askBlob(button.dataset.play), "slow" in button.dataset);
    reporting(button.parentElement, listen)();
  }
  const link = event.target.closest("a[data-step]");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    swap(link.href, { isStep: true });
  }
});

mount(document.querySelector("main"));
