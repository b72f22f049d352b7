// The headline and the figures. They are read off the colours, so they cannot contradict them.

import { element } from "../dom.js";
import { _ } from "../phrases.js";
import { extraWords, prosodyFaults, soundsOf } from "./sounds.js";

const WORDS_FOR_A_RATE = 8;

const isBad = (one) => one.grade === "bad";
const isFlagged = (one) => isBad(one) || one.grade === "fair";
const isUnjudged = (result) => soundsOf(result).every((sound) => sound.withheld);

export function headline(result) {
  if (result.status !== "ok") return result.message;
  const sounds = soundsOf(result);
  const bad = sounds.filter(isBad).length;
  const faults = prosodyFaults(result);
  if (isUnjudged(result)) return _("This could not be judged.");
  if (result.words.some((word) => word.skipped)) return _("Some of the text was left out.");
  if (extraWords(result).length) return _("That was more than the text.");
  if (bad) return sounds.filter(isFlagged).length === 1 ? _("One sound to work on.") : _("Some sounds to work on.");
  if (faults.some(isBad)) return _("Listen to the rhythm and the tune.");
  if (faults.length || sounds.some((one) => one.grade === "fair") || result.words.some((word) => word.added.length)) return _("Nearly there.");
  return sounds.some((sound) => sound.withheld) ? _("Good, as far as it could be judged.") : _("Well said!");
}

// Whether to offer the next step rather than another try.
export const wentWell = (result) =>
  result.status === "ok" &&
  !isUnjudged(result) &&
  ![...soundsOf(result), ...prosodyFaults(result)].some(isBad) &&
  !extraWords(result).length;

export function figures(result) {
  const { score, fluency, completeness, words } = result;
  const all = [
    [isUnjudged(result) ? null : score, _("out of 100")],
    [words.length >= WORDS_FOR_A_RATE ? fluency?.words_correct_per_minute : null, _("words correct per minute")],
    [fluency?.score, _("smoothness")],
    [completeness != null && completeness < 100 ? `${completeness}%` : null, _("of the words said")],
  ];
  return all.filter(([value]) => value != null).map(([value, name]) => element("p", "", element("strong", "", `${value}`), " ", name));
}
