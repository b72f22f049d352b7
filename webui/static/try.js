// The page that checks any text.

import { reporting } from "./dom.js";
import { checkFreely } from "./free_check.js";
import { send } from "./outbox.js";
import { _ } from "./phrases.js";
import { play } from "./player.js";
import { recorder } from "./recorder.js";
import { fetched, resultView } from "./result.js";
import { address, askBlob, askJson, fields, once } from "./server.js";
import { recall, remember } from "./tab_memory.js";
import { practiseWord } from "./word_practice.js";

const LONG = 30; // characters

export function mount(root) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const form = part("question");
  const { text, language, voice, palette } = form.elements;
  let reference = null;
  let lastTake = null;
  let kept = null; // where takes go to be counted, once the text is in My words
  let asked = {};

  const show = resultView(part("result"), { onWord: (at, result, media) => practiseWord(at, result, media, asked) });
  const settings = () => Object.fromEntries(new FormData(form));
  const take = recorder(root.querySelector(".dock"), {
    text: () => text.value,
    ready: () => form.reportValidity(),
    async onTake(audio, tell) {
      const question = settings();
      const reply = kept && (await send(kept.answer, { audio }, tell));
      const [result, recordings] = reply ? [reply.result, fetched(reply.recordings)] : await checkFreely(fields({ audio, reference }, form), tell);
      [asked, lastTake] = [question, !reply && result.status === "ok" ? audio : null];
      show(result, recordings);
      take.judged(false);
      remember("try", { settings: asked, result, addresses: reply?.recordings, isOwnExample: Boolean(reference) });
      part("result").scrollIntoView({ block: result.status === "ok" ? "start" : "nearest" });
    },
  });
  const example = recorder(root.querySelector("[data-reference] [data-recorder]"), {
    text: () => text.value,
    busy: _("One moment…"),
    async onTake(audio) {
      await askBlob(address("/try/playable"), fields({ audio }));
      changed();
      reference = audio;
      part("forget").hidden = false;
      return _("Your example is now the one to match.");
    },
  });

  function fit() {
    text.classList.toggle("long", text.value.length > LONG);
    text.style.height = "auto";
    text.style.height = `${text.scrollHeight + 2}px`;
  }

  function changed() {
    kept = lastTake = null;
    part("keep").hidden = false;
    part("kept").hidden = true;
    take.unjudged();
    remember("try", { settings: settings() });
  }

  function forgetReference() {
    if (reference) example.clear();
    reference = null;
    part("forget").hidden = true;
    changed();
  }

  async function keep() {
    if (!form.reportValidity()) return;
    kept = await askJson(address("/my-words"), fields({ reference }, form));
    part("keep").hidden = true;
    part("kept").hidden = false;
    part("kept").href = kept.lesson;
    part("kept").focus();
    const audio = lastTake;
    lastTake = null;
    if (audio) await send(kept.answer, { audio });
  }

  function restore({ settings: earlier, result, addresses, isOwnExample }) {
    for (const [name, value] of Object.entries((asked = earlier))) form.elements[name].value = value;
    document.body.dataset.palette = palette.value;
    if (!result) return;
    const spoken = once(() => askBlob(address("/try/reference"), fields(earlier)));
    show(result, fetched(addresses) ?? (isOwnExample ? null : { reference: spoken }));
    take.judged(false);
  }

  part("forget").addEventListener("click", forgetReference);
  part("keep").addEventListener("click", reporting(part("keep").parentElement, keep));
  form.addEventListener("input", (event) => event.target.name && (event.target === text ? forgetReference() : changed()));
  text.addEventListener("input", fit);
  palette.addEventListener("change", () => (document.body.dataset.palette = palette.value));
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const button of form.querySelectorAll("[data-play]")) {
    const listen = () => play(askBlob(address("/try/reference"), fields({ reference }, form)), "slow" in button.dataset);
    button.addEventListener("click", reporting(button.parentElement, listen));
  }
  for (const button of root.querySelectorAll("[data-example]")) {
    button.addEventListener("click", async () => {
      [text.value, language.value, voice.value] = [button.dataset.text, "en", ""];
      forgetReference();
      fit();
      await take.deliver(askBlob(address(`/try/examples/${button.dataset.example}`)));
      lastTake = null; // it is not the learner's own
    });
  }
  if (recall("try")) restore(recall("try"));
  fit();
}
