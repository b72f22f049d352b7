// A form that is sent, with the recording, as soon as the teacher stops speaking.

import { send } from "../forms.js";
import { _ } from "../phrases.js";
import { recorder } from "../recorder.js";
import { fields } from "../server.js";

export function mount(form) {
  const take = recorder(form.querySelector("[data-recorder]"), {
    ready: () => form.reportValidity(),
    text: () => form.elements.text.value,
    busy: _("Saving…"),
    onTake: (audio) => send(form, fields({ audio }, form)),
  });
  // A browser would press the form's first button, which adds a computer voice.
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !event.target.matches("input:not([type=file]), select")) return;
    event.preventDefault();
    take.again();
  });
}
