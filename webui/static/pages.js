// Moving between pages. An element with data-script="name" is handed to `mount` in name.js.

import { silence } from "./player.js";
import { abandonRecording } from "./recorder.js";
import { askJson } from "./server.js";

export async function mount(main) {
  for (const root of main.querySelectorAll("[data-script]")) {
    root.inert = true; // a press before its script is here would be lost
    const script = await import(`./${root.dataset.script}.js`);
    root.inert = false;
    script.mount(root);
  }
  main.dataset.ready = "";
}

// Changes the content without loading a page, as phones ask for the microphone again on each.
export async function swap(url) {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok || response.redirected) return location.assign(url);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const main = page.querySelector("main");
  const label = document.activeElement.ariaLabel;
  abandonRecording();
  silence();
  document.querySelector("main").replaceWith(main);
  document.title = page.title;
  Object.assign(document.body.dataset, page.body.dataset);
  history.replaceState(null, "", url);
  await mount(main);
  const same = label && [...main.querySelectorAll("button")].find((one) => one.ariaLabel === label);
  (same || main.querySelector("[data-focus]") || main).focus();
  main.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
}

export async function submit(url, fields) {
  const next = (await askJson(url, fields)).location;
  if (new URL(next, location).pathname === location.pathname) await swap(next);
  else location.assign(next);
}
