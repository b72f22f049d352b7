// What the marked speaking exercises share: record, send, paint.

import { recorder } from "../recorder.js";
import { fetched, resultView } from "../result.js";
import { askJson, fields } from "../server.js";

// `target` gives the {url, text} to be said; `verdict` may word the reply its own way.
export function speaking(root, target, verdict = () => "") {
  const show = resultView(root.querySelector("[data-result]"), {
    onAgain: () => take.again(),
    language: () => root.dataset.language,
  });
  const take = recorder(root.querySelector("[data-recorder]"), {
    text: () => target().text,
    async onTake(audio) {
      const { url, text } = target();
      const reply = await askJson(url, fields({ audio }));
      show(reply.result, fetched(reply.recordings), verdict(reply, text));
      const lastScore = document.querySelector("[aria-current=step] small");
      if (lastScore) lastScore.textContent = reply.result.score ?? lastScore.textContent;
    },
  });
}
