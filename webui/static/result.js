// Shows a result: its headline, painted letters, one tip and the heatmap, and plays its parts.

import { element, reporting } from "./dom.js";
import { _ } from "./phrases.js";
import { playParts } from "./player.js";
import { heatmapView } from "./result/heatmap.js";
import { paint } from "./result/letters.js";
import { light, soundsOf } from "./result/sounds.js";
import { tipView } from "./result/tips.js";
import { inWords } from "./result/unspaced.js";
import { figures, headline } from "./result/verdict.js";
import { refill, rove } from "./roving.js";
import { askBlob, once } from "./server.js";

export { paint };

const LONG = 24; // characters
const PASSAGE = 120;

// With `onWord`, pressing a word of a sentence calls it with the word's index, the result and its
// recordings. Without, each letter plays its sound.
export function resultView(root, { language, onWord } = {}) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  let result, sounds, sounding;
  let media; // {take, reference, heatmap}: functions that each fetch a Blob
  let chosen = [];

  // `spans` holds the start and end in each voice that is to be heard, in order.
  const hear = reporting(part("hearing"), async (spans, slow) => {
    const parts = Object.entries(spans).filter(([voice]) => media?.[voice]);
    if (!parts.length) return;
    await playParts(parts.map(([voice, [start, end]]) => ({ voice, start, end, recording: media[voice]() })), { slow, onMove });
  });

  function onMove(playing, seconds) {
    const spanOf = (one) => (playing.voice === "take" ? [one.start, one.end] : [one.reference_start, one.reference_end]);
    const among = chosen.length ? chosen : sounds;
    const sound = playing && (among.findLast((one) => spanOf(one)[0] != null && spanOf(one)[0] <= seconds) ?? among[0]);
    const [start, end] = sound ? spanOf(sound) : [];
    heatmap.point(start == null ? null : sound, playing?.voice, (seconds - start) / (end - start || 1));
    if (sound !== sounding) light(root, chosen.length || start == null ? chosen : [sound]);
    sounding = sound;
  }

  function choose(picked) {
    const [first, last] = [picked[0], picked.at(-1)];
    tips.turnToTipOn((tip) => tip.sounds.some((one) => one.index >= first.index && one.index <= last.index));
    heatmap.reveal(first);
    light(root, (chosen = picked));
    hear({
      ...(first.reference_start != null && { reference: [first.reference_start, last.reference_end] }),
      ...(last.end > first.start && { take: [first.start, last.end] }),
    });
  }

  function onRemark(remark) {
    tips.turnToTipOn((tip) => tip.remarks.includes(remark));
    const word = sounds.filter((sound) => sound.word === remark.word);
    light(root, (chosen = word));
    hear({
      ...(word[0]?.reference_start != null && { reference: [word[0].reference_start, word.at(-1).reference_end] }),
      take: word.length ? [word[0].start, word.at(-1).end] : [remark.start, remark.end],
    });
  }

  const heatmap = heatmapView(part("heatmap"), choose);
  const tips = tipView(part("tip"), (about) => {
    if (about.length) heatmap.reveal(sounds[about[0].index]);
    light(part("letters"), result.words.length > 1 ? about : [], "advised");
  });
  rove(part("letters"));
  for (const button of root.querySelectorAll("[data-hear]")) {
    button.addEventListener("click", () => {
      light(root, (chosen = []));
      const voices = button.dataset.hear.split(" ");
      hear(Object.fromEntries(voices.map((voice) => [voice, media.spans?.[voice] ?? []])), "slow" in button.dataset);
    });
  }
  part("details").addEventListener("change", (event) => root.classList.toggle("detailed", event.target.checked));
  part("download").addEventListener("click", reporting(part("download"), async () => save(await media.heatmap())));

  return function show(shown, recordings, verdict) {
    result = { language: language?.() ?? "", ...shown };
    if (onWord) result = inWords(result);
    [media, sounds, chosen] = [recordings, soundsOf(result), []];
    const scored = result.status === "ok";
    const byWord = Boolean(onWord) && result.words.length > 1;
    part("verdict").textContent = verdict || headline(result);
    root.classList.toggle("unscored", !scored);
    part("letters").lang = result.language;
    part("letters").classList.toggle("long", result.text.length > LONG);
    part("letters").classList.toggle("passage", result.text.length > PASSAGE);
    refill(part("letters"), paint(result, { onSounds: choose, onRemark, onWord: byWord && ((at) => onWord(at, result, media)) }));
    part("tap-word").hidden = !byWord;
    part("tap-letter").hidden = !media?.take;
    for (const key of root.querySelectorAll("[data-unjudged]")) key.hidden = !sounds.some((sound) => sound.withheld);
    part("figures").replaceChildren(...figures(result));
    heatmap.show(result, sounds);
    tips.show(result);
    showNotes(part, result, sounds);
    for (const one of root.querySelectorAll("[data-hear]")) one.hidden = !one.dataset.hear.split(" ").every((voice) => media?.[voice] && (scored || voice === "take"));
    part("download").hidden = !media?.heatmap;
    root.hidden = false;
    const score = scored && part("figures").firstChild ? part("figures").firstChild.textContent : "";
    root.nextElementSibling.textContent = `${part("verdict").textContent} ${score}`; // for a screen reader
  };
}

// A remark on the example is for whoever recorded it, and would only worry a child.
function showNotes(part, result, sounds) {
  const forTeacher = [result.status === "ok" && result.message, ...(result.teacher_warnings ?? [])].filter(Boolean);
  const forLearner = result.warnings.filter((warning) => !forTeacher.includes(warning));
  if (sounds.some((sound) => sound.withheld)) forLearner.unshift(_("The grey, slanted letters were not judged."));
  part("notes").replaceChildren(...forLearner.map((note) => element("li", "", note)));
  part("for-teacher").lastElementChild.replaceChildren(...forTeacher.map((note) => element("li", "", note)));
  part("for-teacher").hidden = !forTeacher.length;
}

function save(picture) {
  const link = Object.assign(element("a"), { href: URL.createObjectURL(picture), download: "heatmap.png" });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// What `show` needs, from the addresses of a kept attempt's recordings.
export function fetched(addresses) {
  const each = Object.entries(addresses ?? {}).map(([name, url]) => [name, once(() => askBlob(url))]);
  return addresses && Object.fromEntries(each);
}
