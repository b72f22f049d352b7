// A form that is sent, with the recording, as soon as the teacher stops speaking.

import { submit } from "../pages.js";
import { recorder } from "../recorder.js";
import { fields } from "../server.js";

export function mount(form) {
  recorder(form.querySelector("[data-recorder]"), {
    ready: () => form.reportValidity(),
    text: () => form.elements.text.value,
    busy: "Saving…",
    onTake: (audio) => submit(form.action, fields({ audio }, form)),
  });
}
