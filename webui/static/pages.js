// Moving between pages. An element with data-script="name" is handed to `mount` in name.js.

import { keepUnsaved } from "./forms.js";
import { silence } from "./player.js";
import { abandonRecording } from "./recorder.js";

let shown; // the address of what is on the page

addEventListener("popstate", () => shown !== location.pathname + location.search && swap(location.href));

export async function mount(main) {
  // A step that was reached by resuming gets an address of its own, for Back and reload.
  const exact = main.querySelector("[data-address]")?.dataset.address;
  if (exact) history.replaceState(null, "", exact);
  shown = location.pathname + location.search;
  for (const root of main.querySelectorAll("[data-script]")) {
    root.inert = true; // a press before its script is here would be lost
    // Leaving the page also fails the import, and is no fault: only a page still here reports it.
    const script = await import(`./${root.dataset.script}.js`).catch(
      (error) => new Promise((_, fail) => setTimeout(fail, 5000, error)),
    );
    root.inert = false;
    script.mount(root);
  }
  main.dataset.ready = "";
}

// Changes the content without loading a page, as phones ask for the microphone again on each.
// A step is added to the history, so that Back returns to the one before.
export async function swap(url, { isStep = false } = {}) {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok || response.redirected) return location.assign(url);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const main = page.querySelector("main");
  const label = document.activeElement.ariaLabel;
  abandonRecording();
  silence();
  const putBack = keepUnsaved();
  document.querySelector("main").replaceWith(main);
  putBack();
  document.title = page.title;
  Object.assign(document.body.dataset, page.body.dataset);
  const isNew = isStep && new URL(url, location).href !== location.href;
  history[isNew ? "pushState" : "replaceState"](null, "", url);
  if (isNew) scrollTo(0, 0);
  await mount(main);
  const same = label && [...main.querySelectorAll("button")].find((one) => one.ariaLabel === label);
  const heading = main.querySelector("[data-focus]");
  (same || (heading?.offsetParent && heading) || main).focus();
  main.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
}
