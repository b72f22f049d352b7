// What the marked speaking exercises share: record, send, paint.

import { onItsWay, send } from "../outbox.js";
import { recorder } from "../recorder.js";
import { fetched, resultView } from "../result.js";
import { wentWell } from "../result/verdict.js";
import { practiseWord } from "../word_practice.js";

// `target` gives the {url, text} to be said; `verdict` may word the reply its own way.
export async function speaking(root, target, verdict = () => "") {
  const card = root.querySelector("[data-result]");
  let latest;
  const show = resultView(card, { onWord: (at, result, media) => practiseWord(at, result, media, { text: latest.text }) });

  function paint(reply, isNew = true) {
    latest = reply;
    show(reply.result, fetched(reply.recordings), verdict(reply));
    take.judged(wentWell(reply.result) && reply.correct !== false);
    root.classList.toggle("scored", reply.result.status === "ok");
    if (!isNew || !root.isConnected) return;
    const lastScore = document.querySelector("[aria-current=step] small");
    if (lastScore) lastScore.textContent = reply.result.score ?? lastScore.textContent;
    card.scrollIntoView({ block: reply.result.status === "ok" ? "start" : "nearest" });
  }

  const take = recorder(root.querySelector("[data-recorder]"), {
    text: () => target().text,
    onTake: async (audio, tell) => paint(await send(target().url, { audio }, tell)),
  });
  const earlier = JSON.parse(root.dataset.earlier);
  if (earlier?.result) paint(earlier, false);
  const waiting = await onItsWay(target().url);
  if (waiting) take.busyWith(async () => paint(await waiting.reply));
}
