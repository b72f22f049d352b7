// Starts each page, and handles the buttons, links and forms that all pages have.

import { reporting } from "./dom.js";
import "./outbox.js";
import { mount, submit, swap } from "./pages.js";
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

// Forms are sent from here, so that a refusal leaves what was typed in place.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return event.preventDefault();
  if ("plain" in form.dataset) return;
  event.preventDefault();
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  reporting(form, () => submit(form.action, new FormData(form, event.submitter)))().finally(() => (form.ariaBusy = null));
});

mount(document.querySelector("main"));
