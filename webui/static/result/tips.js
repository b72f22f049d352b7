// What to work on: every fault's tip, the most important first and each once, shown one at a time.

import { element } from "../dom.js";
import { _, ngettext } from "../phrases.js";
import { extraWords, prosodyFaults, soundsOf, spelling } from "./sounds.js";

// Saying the right words comes first, then what is wrong, then what is nearly right.
const WEIGHTS = { words: 1000, bad: 300, added: 200, fair: 100 };
const FOR_EACH_REPEAT = 10;

export function tipsOf(result) {
  const sounds = soundsOf(result);
  const all = [...wordTips(result, sounds), ...soundTips(result, sounds), ...prosodyTips(result, sounds)];
  const once = new Map();
  for (const tip of all.filter((one) => one.text).sort((a, b) => b.weight - a.weight)) {
    const same = once.get(tip.about ?? tip.text) ?? [...once.values()].find((one) => one.text === tip.text);
    if (!same) once.set(tip.about ?? tip.text, tip);
    else {
      same.weight += FOR_EACH_REPEAT;
      same.sounds.push(...tip.sounds);
      same.remarks.push(...tip.remarks);
    }
  }
  return [...once.values()].sort((a, b) => b.weight - a.weight);
}

const tip = (given) => ({ grade: "bad", sounds: [], remarks: [], ...given });

function* wordTips(result, sounds) {
  const skipped = result.words.filter((word) => word.skipped);
  if (skipped.length) {
    const text = ngettext("A word was left out.", "{count} words were left out.", skipped.length);
    const own = sounds.filter((sound) => result.words[sound.word].skipped);
    yield tip({ text, letters: skipped[0].text + (skipped[1] ? "…" : ""), sounds: own, weight: WEIGHTS.words + 1 });
  }
  const remarks = extraWords(result);
  if (remarks.length) yield tip({ text: _("You said more than the text has. Say only the words that you see."), letters: "+", remarks, weight: WEIGHTS.words });
}

function* soundTips(result, sounds) {
  for (const [at, word] of result.words.entries()) {
    if (word.skipped) continue;
    for (const [index, sound] of sounds.filter((one) => one.word === at).entries()) {
      if (!(sound.grade in WEIGHTS)) continue;
      const { tip: text, grade, mouths, ipa: about } = sound;
      const weight = WEIGHTS[grade] + (100 - sound.score) / 2;
      yield tip({ text, grade, mouths, about, word, letters: spelling(word, [index]), sounds: [sound], weight });
    }
    for (const added of word.added) yield tip({ text: added.tip, word, letters: "+", weight: WEIGHTS.added });
  }
}

function* prosodyTips(result, sounds) {
  for (const fault of prosodyFaults(result)) {
    const word = result.words[fault.word];
    const phones = word.syllables[fault.syllable]?.phones ?? [...word.phones.keys()];
    const own = sounds.filter((one) => one.word === fault.word).filter((_sound, at) => phones.includes(at));
    const { tip: text, grade } = fault;
    yield tip({ text, grade, word, letters: spelling(word, phones), sounds: own, remarks: [fault], weight: WEIGHTS[grade] + 40 });
  }
}

// `onShow` gets the sounds that the tip in view is about.
export function tipView(root, onShow) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  let tips = [];
  let at = 0;
  let result;

  function turnTo(next) {
    const { text, grade, letters, word, mouths, sounds } = tips[(at = next)];
    const chip = element("bdi", `chip ${grade}`, letters);
    const inWord = word && result.words.length > 1 && letters !== word.text ? [element("bdi", "hint", word.text)] : [];
    part("place").replaceChildren(chip, ...inWord);
    part("place").lang = result.language;
    part("advice").textContent = text;
    for (const figure of root.querySelectorAll("[data-mouth]")) {
      const drawing = mouths?.[figure.dataset.mouth];
      figure.hidden = !drawing;
      if (drawing) figure.querySelector("img").src = drawing;
    }
    part("another").hidden = tips.length < 2;
    part("another").textContent = _("Another tip ({number} of {count})", { number: at + 1, count: tips.length });
    onShow(sounds);
  }

  part("another").addEventListener("click", () => turnTo((at + 1) % tips.length));
  return {
    show(shown) {
      tips = tipsOf((result = shown));
      root.hidden = !tips.length;
      if (tips.length) turnTo(0);
    },
    turnToTipOn(isAbout) {
      const found = tips.findIndex(isAbout);
      if (found >= 0) turnTo(found);
    },
  };
}
