// One word of a sentence, practised alone in a dialog. It opens on how the word was just said.

import { checkFreely } from "./free_check.js";
import { silence } from "./player.js";
import { abandonRecording, recorder } from "./recorder.js";
import { resultView } from "./result.js";
import { address, askBlob, askJson, fields, once } from "./server.js";
import { splice } from "./splice.js";

// `options` are the fields that the sentence was checked with, its `text` among them.
export function practiseWord(at, sentence, media, options) {
  const dialog = document.querySelector("[data-word-practice]").content.firstElementChild.cloneNode(true);
  const word = sentence.words[at];
  const inExample = word.phones[0].reference_start != null && [word.phones[0].reference_start, word.phones.at(-1).reference_end];
  const language = sentence.language;

  const question = once(async () => {
    const { text, has_voice } = await askJson(address("/try/word"), fields({ ...options, language, ...word.source }));
    const [start, end] = inExample || [];
    // With no voice for the language, the word is cut out of the sentence's example.
    const cut = !has_voice && inExample && media?.reference && (await splice([{ recording: media.reference(), start, end }]));
    return { ...options, text, language, reference: cut?.blob };
  });
  const show = resultView(dialog.querySelector("[data-result]"));
  const take = recorder(dialog.querySelector("[data-recorder]"), {
    async onTake(audio, tell) {
      show(...(await checkFreely(fields({ ...(await question()), audio }), tell)));
      take.judged(false);
    },
  });
  const alone = once(async () => askBlob(address("/try/reference"), fields(await question())));
  const spans = { take: [word.start, word.end], reference: inExample || [] };
  const recordings = { take: word.skipped ? null : media?.take, reference: (inExample && media?.reference) || alone, spans };
  if (recordings.reference === alone) spans.reference = [];

  dialog.querySelector("[data-close]").addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => {
    abandonRecording();
    silence();
    dialog.remove();
  });
  document.querySelector("main").append(dialog);
  show(onlyWord(sentence, at, recordings.reference !== alone), recordings);
  dialog.showModal();
}

function onlyWord(result, at, keepsExample) {
  const first = result.words.slice(0, at).reduce((sum, word) => sum + word.phones.length, 0);
  const { text, score, phones } = result.words[at];
  const own = keepsExample ? phones : phones.map((phone) => ({ ...phone, reference_start: null }));
  return {
    ...result,
    text,
    score,
    words: [{ ...result.words[at], phones: own }],
    prosody: (result.prosody ?? []).filter((one) => one.word === at).map((one) => ({ ...one, word: 0 })),
    trellis: result.trellis && { ...result.trellis, sounds: result.trellis.sounds.slice(first, first + phones.length) },
    extra: [],
    warnings: [],
    teacher_warnings: [],
    message: "",
    fluency: null,
    completeness: null,
  };
}
