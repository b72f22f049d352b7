// The page that checks any text.

import { reporting } from "./dom.js";
import { play } from "./player.js";
import { recorder } from "./recorder.js";
import { resultView } from "./result.js";
import { address, askBlob, askJson, fields, once } from "./server.js";

export function mount(root) {
  const form = root.querySelector("[data-question]");
  const forget = root.querySelector("[data-forget]");
  const { text, language, voice, palette } = form.elements;
  let reference = null;

  const show = resultView(root.querySelector("[data-result]"), {
    onAgain: () => take.again(),
    language: () => language.value,
  });
  const take = recorder(root.querySelector("[data-take] [data-recorder]"), {
    text: () => text.value,
    async onTake(audio) {
      const question = fields({ audio, reference }, form);
      show(await askJson(address("/api/check"), question), {
        take: once(() => askBlob(address("/try/playable"), fields({ audio }))),
        reference: once(() => askBlob(address("/try/reference"), question)),
        heatmap: () => askBlob(address("/try/heatmap"), question),
      });
    },
  });
  const example = recorder(root.querySelector("[data-reference] [data-recorder]"), {
    text: () => text.value,
    busy: "One moment…",
    async onTake(audio) {
      await askBlob(address("/try/playable"), fields({ audio }));
      reference = audio;
      forget.hidden = false;
      return "Your example is now the one to match.";
    },
  });

  function forgetReference() {
    if (reference) example.clear();
    reference = null;
    forget.hidden = true;
  }

  forget.addEventListener("click", forgetReference);
  text.addEventListener("input", forgetReference);
  palette.addEventListener("change", () => (document.body.dataset.palette = palette.value));
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const button of root.querySelectorAll("[data-play]")) {
    const listen = () =>
      play(askBlob(address("/try/reference"), fields({ reference }, form)), "slow" in button.dataset);
    button.addEventListener("click", reporting(button.parentElement, listen));
  }
  for (const button of root.querySelectorAll("[data-example]")) {
    button.addEventListener("click", () => {
      forgetReference();
      [text.value, language.value, voice.value] = [button.dataset.text, "en", ""];
      take.deliver(askBlob(address(`/try/examples/${button.dataset.example}`)));
    });
  }
}
