// The form that joins a class, which may have to ask whether a name means a classmate.

import { clearProblem, showProblem } from "./forms.js";
import { _ } from "./phrases.js";
import { askJson, fields } from "./server.js";

export function mount(form) {
  const doubt = form.querySelector("[data-doubt]");
  const name = form.elements.namedItem("name");
  let alike;

  async function join(extra) {
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    doubt.hidden = true;
    clearProblem(form);
    try {
      const answer = await askJson(form.action, fields(extra, form));
      if (answer.location) return location.assign(answer.location);
      alike = answer.alike;
      doubt.querySelector("[data-question]").textContent = _("Are you {name}?", { name: alike });
      doubt.hidden = false;
      doubt.scrollIntoView({ block: "nearest" });
    } catch (error) {
      showProblem(form, error);
    } finally {
      form.ariaBusy = null;
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    join({});
  });
  form.addEventListener("input", () => (doubt.hidden = true));
  doubt.querySelector("[data-yes]").addEventListener("click", () => join({ name: (name.value = alike) }));
  doubt.querySelector("[data-no]").addEventListener("click", () => join({ is_new: "yes" }));
}
