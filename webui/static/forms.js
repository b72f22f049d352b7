// Sends forms without leaving the page, so that a refusal is shown beside its field and nothing
// typed is lost. A form may be marked:
//   data-confirm      a question to ask first
//   data-setting      saved too when another form on its page is sent
//   data-at-once      sent as soon as it changes
//   data-forgettable  may be left unsent without a warning

import { element } from "./dom.js";
import { mount, swap } from "./pages.js";
import { _ } from "./phrases.js";
import { ask } from "./server.js";

const unsaved = new Set();
const addressOf = (form) => form.getAttribute("action");
const waiting = () => [...unsaved].filter((form) => form.isConnected && hasChanged(form));

function differs(field) {
  if (field.options) return field.selectedIndex !== Math.max([...field.options].findIndex((one) => one.defaultSelected), 0);
  if (field.type === "checkbox" || field.type === "radio") return field.checked !== field.defaultChecked;
  return field.name && field.defaultValue !== undefined && field.value !== field.defaultValue;
}

const hasChanged = (form) => [...form.elements].some(differs);

export function clearProblem(form) {
  for (const old of form.querySelectorAll("[data-refusal]")) old.remove();
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-errormessage");
  }
}

// Beside the field that the server names, or the form's only one; else at its end.
export function showProblem(form, error) {
  clearProblem(form);
  const fields = [...form.elements].filter((one) => one.name && one.type !== "hidden" && !one.matches("button"));
  const field = fields.find((one) => one.name === error.field) ?? (fields.length === 1 ? fields[0] : null);
  const problem = element("p", "problem", error.message);
  problem.setAttribute("role", "alert");
  problem.dataset.refusal = "";
  form.closest("details")?.setAttribute("open", "");
  if (!field) return form.append(problem);
  problem.id = `problem-${[...document.forms].indexOf(form)}`;
  field.setAttribute("aria-invalid", "true");
  field.setAttribute("aria-errormessage", problem.id);
  const isChoice = field.type === "checkbox" || field.type === "radio";
  ((isChoice ? field.closest("fieldset") : field.closest(".fields")) ?? field.closest("label") ?? field).after(problem);
  field.focus();
}

// Sends `form` as `data`, then shows the page that the server names or sends.
export async function send(form, data) {
  const sent = [form];
  for (const other of waiting().filter((one) => one !== form && "setting" in one.dataset)) {
    try {
      await ask(addressOf(other), new FormData(other));
      sent.push(other);
    } catch (error) {
      return showProblem(other, error);
    }
  }
  const response = await ask(addressOf(form), data);
  for (const one of sent) unsaved.delete(one);
  if (response.headers.get("Content-Type").startsWith("text/html")) return showOnce(await response.text());
  const next = (await response.json()).location;
  if (new URL(next, location).pathname === location.pathname) await swap(next);
  else location.assign(next);
}

// A page that has no address, such as new PINs. The one beneath comes back if it has unsaved work.
async function showOnce(html) {
  const main = new DOMParser().parseFromString(html, "text/html").querySelector("main");
  const putBack = keepUnsaved();
  main.querySelector("[data-done]")?.addEventListener("click", async (event) => {
    event.preventDefault();
    await swap(location.href);
    putBack();
  });
  document.querySelector("main").replaceWith(main);
  await mount(main);
  main.focus();
}

// Call this before the page's content is replaced, and what it returns afterwards.
export function keepUnsaved() {
  const kept = waiting().filter((form) => !("forgettable" in form.dataset));
  unsaved.clear();
  return () => {
    for (const old of kept) {
      const form = [...document.forms].find((one) => one.method === "post" && addressOf(one) === addressOf(old));
      if (!form) continue;
      copyChanges(old, form);
      unsaved.add(form);
      form.closest("details")?.setAttribute("open", "");
      form.append(element("p", "note warning", _("What you entered here is not saved yet.")));
    }
  };
}

function copyChanges(old, form) {
  const namesakes = (within, field) =>
    [...within.elements].filter((one) => one.name === field.name && (!/checkbox|radio/.test(one.type) || one.value === field.value));
  for (const field of [...old.elements].filter(differs)) {
    const fresh = namesakes(form, field)[namesakes(old, field).indexOf(field)];
    if (!fresh) form.append(field.closest("label") ?? field); // a row that was added by hand
    else if (field.type === "file") fresh.files = field.files;
    else if (/checkbox|radio/.test(field.type)) fresh.checked = field.checked;
    else fresh.value = field.value;
  }
}

// For a script that has sent a form in its own way.
export const markSaved = (form) => unsaved.delete(form);

document.addEventListener("input", ({ target: { form } }) => {
  if (form?.method === "post") unsaved.add(form);
  if (form && "atOnce" in form.dataset) form.requestSubmit();
});

addEventListener("beforeunload", (event) => {
  if (waiting().some((form) => !("forgettable" in form.dataset))) event.preventDefault();
});

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  event.preventDefault();
  if (form.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  form.ariaBusy = "true";
  clearProblem(form);
  await send(form, new FormData(form, event.submitter)).catch((error) => showProblem(form, error));
  form.ariaBusy = null;
});
