// Starts each page. An element with data-script="name" is handed to `mount` in name.js.

import { reporting } from "./dom.js";
import { play, silence } from "./player.js";
import { abandonRecording } from "./recorder.js";
import { askBlob, askJson } from "./server.js";

async function mount(main) {
  for (const root of main.querySelectorAll("[data-script]")) {
    root.inert = true; // a press before its script is here would be lost
    const script = await import(`./${root.dataset.script}.js`);
    root.inert = false;
    script.mount(root);
  }
  main.dataset.ready = "";
}

// Steps through an exercise without loading a page, as phones ask for the microphone on each.
async function step(link) {
  const response = await fetch(link.href).catch(() => null);
  if (!response?.ok || response.redirected) return location.assign(link.href);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  abandonRecording();
  silence();
  document.querySelector("main").replaceWith(page.querySelector("main"));
  document.title = page.title;
  history.replaceState(null, "", link.href);
  const main = document.querySelector("main");
  await mount(main);
  (main.querySelector("[data-focus]") ?? main).focus();
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-play]");
  if (button?.dataset.play) {
    const listen = () => play(askBlob(button.dataset.play), "slow" in button.dataset);
    reporting(button.parentElement, listen)();
  }
  const link = event.target.closest("a[data-step]");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    step(link);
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
  reporting(form, async () => {
    const answer = await askJson(form.action, new FormData(form, event.submitter));
    location.assign(answer.location);
  })().finally(() => (form.ariaBusy = null));
});

mount(document.querySelector("main"));
