// Checks a take against any text. The server keeps nothing, so each request carries all it needs.

import { address, askBlob, askPatiently, fields, once } from "./server.js";

// The result, and its recordings as `resultView` takes them. `question` is a FormData.
export async function checkFreely(question, onWait) {
  const result = await askPatiently(address("/try/check"), question, onWait);
  const recordings = {
    take: once(() => askBlob(address("/try/playable"), fields({ audio: question.get("audio") }))),
    reference: once(() => askBlob(address("/try/reference"), question)),
    heatmap: () => askBlob(address("/try/heatmap"), question),
  };
  return [result, recordings];
}
