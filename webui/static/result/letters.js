// The text, painted: letters by their sounds, marks over syllables, and what was added.

import { element } from "../dom.js";
import { _ } from "../phrases.js";
import { GRADE_NAMES, soundsOf, standingFor, worst } from "./sounds.js";

// What was asked for. U+FE0E keeps phones from drawing an arrow as an emoji.
const [RISE, FALL] = ["↗\ufe0e", "↘\ufe0e"];
const SHAPES = { level: "→", high: "↑", low: "↓", rise: RISE, fall: FALL, dip: FALL + RISE, peak: RISE + FALL };
const MARKS = {
  stress: () => "●",
  tone: (asked) => ({ 1: "→", 2: RISE, 3: FALL + RISE, 4: FALL, 5: "•" })[asked] ?? SHAPES[asked],
  length: (asked) => (asked === "long" ? "↔\ufe0e" : "•"),
  intonation: (asked) => SHAPES[asked],
};
const KINDS = { stress: _("stress"), tone: _("tone"), length: _("length"), intonation: _("tune") };
const EXTRA = { word: _("extra words"), repeat: _("said twice"), filler: _("a hesitation") };

// The nodes of the painted text. With `onWord` each word is a button; with `onSounds` each sound.
// `onRemark` gets the entry of `prosody` or `extra` that was pressed.
export function paint(result, { onSounds, onWord, onRemark } = {}) {
  const sounds = soundsOf(result);
  const extra = (after) => (result.extra ?? []).filter((one) => one.after === after).map((one) => extraMark(one, onRemark));
  const nodes = extra(-1);
  let read = 0;
  result.words.forEach((word, at) => {
    const own = sounds.filter((sound) => sound.word === at);
    const verdicts = (result.prosody ?? []).filter((one) => one.word === at);
    const whole = paintWord(word, own, verdicts, onWord ? {} : { onSounds, onRemark });
    const tunes = verdicts.filter((one) => one.syllable == null).map((one) => prosodyMark(one, "tune", onRemark));
    if (onWord) {
      const grade = worst([...own, ...verdicts, ...word.added.map(() => ({ grade: "bad" }))]);
      pressable(whole, `${word.text}: ${word.skipped ? _("left out") : GRADE_NAMES[grade]}`, () => onWord(at));
    }
    // Between words stands what the text has there: a space, a note such as "(v.)", or nothing.
    const found = result.text.indexOf(word.text, read);
    nodes.push(found < 0 ? " " : result.text.slice(read, found), whole, ...tunes, ...extra(at));
    if (found >= 0) read = found + word.text.length;
  });
  return nodes;
}

function paintWord(word, sounds, verdicts, { onSounds, onRemark }) {
  const whole = element("span", word.skipped ? "word skipped" : "word");
  const added = (after) => word.added.filter((one) => after.includes(one.after)).map(addedMark);
  const groups = groupsOf(word);
  const marked = new Set();
  let syllable = { at: -1 };
  let holder = whole; // or the characters under one reading
  whole.append(...added([-1]));
  groups.forEach((group, index) => {
    const own = group.phones.map((at) => sounds[at]);
    const span = standingFor(element("span", `letter ${worst(own)}`, group.text), own);
    if (own.length && onSounds) pressable(span, `${group.text}: ${GRADE_NAMES[worst(own)]}`, () => onSounds(own));
    const reading = word.ruby?.find(({ start }) => start === group.start);
    if (reading) whole.append((holder = element("ruby")));
    // One character may hold several syllables, and then carries the marks of them all.
    const holding = (word.syllables ?? []).flatMap(({ phones }, at) => (phones.some((one) => group.phones.includes(one)) ? [at] : []));
    const judged = verdicts.filter((one) => holding.includes(one.syllable) && !marked.has(one));
    if (reading || judged.length || (own.length && !holding.includes(syllable.at))) {
      syllable = { at: holding.at(-1), span: judged.length ? syllableSpan(judged, onRemark) : null };
      if (syllable.span) holder.append(syllable.span);
      judged.forEach((one) => marked.add(one));
    }
    const later = groups.slice(index + 1).flatMap((one) => one.phones);
    (syllable.span ?? holder).append(span, ...added(group.phones.filter((at) => !later.includes(at))));
    const ended = word.ruby?.find(({ end }) => end === group.end);
    if (ended) holder.append(element("rt", "", ended.text));
    if (ended) [holder, syllable] = [whole, { at: -1 }];
  });
  return whole;
}

// Letters that make one sound together, such as "sh", are one group.
function groupsOf(word) {
  const groups = [];
  word.letters.forEach((letter, at) => {
    const last = groups.at(-1);
    const isEdge = word.ruby?.some(({ start, end }) => at === start || at === end);
    if (last && !isEdge && `${last.phones}` === `${letter.phones}`) Object.assign(last, { text: last.text + letter.text, end: at + 1 });
    else groups.push({ ...letter, start: at, end: at + 1 });
  });
  return groups;
}

function syllableSpan(verdicts, onRemark) {
  const marks = element("span", "marks", ...verdicts.map((one) => prosodyMark(one, "mark", onRemark)));
  return element("span", `syllable is-${worst(verdicts)}`, marks);
}

function prosodyMark(verdict, look, onRemark) {
  const mark = element("span", `${look} is-${verdict.grade}`);
  mark.dataset.sign = MARKS[verdict.kind](verdict.expected) ?? "•";
  const name = `${KINDS[verdict.kind]}: ${GRADE_NAMES[verdict.grade]}`;
  return onRemark && verdict.grade !== "good" ? pressable(mark, name, () => onRemark(verdict)) : named(mark, "img", name);
}

function extraMark(speech, onRemark) {
  const mark = element("span", `extra ${speech.kind === "word" ? "is-bad" : "is-harmless"}`);
  mark.dataset.sign = speech.kind === "word" ? "+" : "…";
  return onRemark ? pressable(mark, EXTRA[speech.kind], () => onRemark(speech)) : named(mark, "img", EXTRA[speech.kind]);
}

const addedMark = () => named(element("sup", "added", "+"), "img", _("an extra sound"));

function named(span, role, name) {
  span.setAttribute("role", role);
  span.setAttribute("aria-label", name);
  span.title = name;
  return span;
}

// An inline span, because a real button would break the joins of Arabic script.
function pressable(span, name, onPress) {
  span.addEventListener("click", onPress);
  return named(span, "button", name);
}
