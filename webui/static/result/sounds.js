// A result's sounds in one list, and the grades that the page shows for them.

import { _ } from "../phrases.js";

const WORST_FIRST = ["bad", "fair", "withheld", "good"];

export const GRADE_NAMES = { good: _("good"), fair: _("nearly"), bad: _("try again"), withheld: _("not judged") };

// Each has `index` in the list and `word`. One that was not judged has the grade "withheld".
export function soundsOf(result) {
  const all = result.words.flatMap((word, at) => word.phones.map((phone) => ({ ...phone, word: at })));
  return all.map((sound, index) => ({ ...sound, index, grade: sound.withheld ? "withheld" : sound.grade }));
}

export const worst = (graded) => WORST_FIRST.find((grade) => graded.some((one) => one.grade === grade)) ?? "silent";

export const spelling = (word, phones) =>
  word.letters
    .filter((letter) => letter.phones.some((at) => phones.includes(at)))
    .map((letter) => letter.text)
    .join("");

export const prosodyFaults = (result) => (result.prosody ?? []).filter((one) => one.grade !== "good");
export const extraWords = (result) => (result.extra ?? []).filter((one) => one.kind === "word");

// Says which sounds an element stands for, so that `light` can find it.
export function standingFor(shown, sounds) {
  if (sounds.length) Object.assign(shown.dataset, { first: sounds[0].index, last: sounds.at(-1).index });
  return shown;
}

export function light(root, sounds, look = "lit") {
  for (const shown of root.querySelectorAll("[data-first]")) {
    const { first, last } = shown.dataset;
    shown.classList.toggle(look, sounds.some(({ index }) => first <= index && index <= last));
  }
}
