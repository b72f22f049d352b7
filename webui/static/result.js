// Paints a result: the letters first, the heatmap whenever it arrives.

import { element, reporting } from "./dom.js";
import { play, playParts } from "./player.js";
import { askBlob, once } from "./server.js";

const GRADES = { good: "good", fair: "nearly", bad: "try again" };

export function resultView(root, { onAgain, language } = {}) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const buttons = part("again").parentElement;
  let media; // {take, reference, heatmap}: functions that each fetch a Blob

  part("again").hidden = !onAgain;
  part("again").addEventListener("click", () => onAgain());
  const hear = (which, listener) =>
    root.querySelector(`[data-hear=${which}]`).addEventListener("click", reporting(buttons, listener));
  hear("take", () => play(media.take()));
  hear("both", () => playParts([{ recording: media.reference() }, { recording: media.take() }]));
  part("letters").addEventListener("keydown", moveAmongSounds);

  const playSound = reporting(part("letters"), async (phones) => {
    if (!media) return;
    const [first, last] = [phones[0], phones.at(-1)];
    const parts = [];
    if (first.reference_start != null)
      parts.push({ recording: media.reference(), start: first.reference_start, end: last.reference_end });
    if (last.end > first.start) parts.push({ recording: media.take(), start: first.start, end: last.end });
    await playParts(parts);
  });

  async function showHeatmap(shown) {
    const picture = await shown.heatmap().catch(() => null); // the letters say it all without
    if (!picture || shown !== media) return;
    const image = part("heatmap").querySelector("img");
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(picture);
    part("heatmap").hidden = false;
  }

  return function show(result, recordings, verdict) {
    media = recordings;
    const scored = result.status === "ok";
    const notes = [scored && result.message, ...result.warnings].filter(Boolean);
    part("verdict").textContent = verdict || (scored ? praise(result) : result.message);
    part("scored").hidden = !scored;
    part("letters").lang = language?.() ?? "";
    part("letters").classList.toggle("long", result.text.length > 24);
    part("letters").replaceChildren(...result.words.flatMap((word) => [painted(word, playSound), " "]));
    part("letters").querySelector("[role=button]")?.setAttribute("tabindex", 0);
    part("figures").replaceChildren(...figures(result));
    part("tips").replaceChildren(...result.words.flatMap((word) => tips(word, result.words.length > 1)));
    // A remark on the reference is for whoever recorded it, and would only worry a child.
    const listed = (wanted) =>
      notes.filter((note) => /\breference\b/.test(note) === wanted).map((note) => element("li", "", note));
    part("notes").replaceChildren(...listed(false));
    part("for-teacher").lastElementChild.replaceChildren(...listed(true));
    part("for-teacher").hidden = !listed(true).length;
    for (const one of root.querySelectorAll("[data-needs-audio]")) one.hidden = !media;
    part("heatmap").hidden = true;
    root.hidden = false;
    root.setAttribute("aria-label", `${part("verdict").textContent} ${scored ? `Score ${result.score}.` : ""}`);
    if (onAgain) {
      root.focus({ preventScroll: true });
      root.scrollIntoView({ block: "nearest" });
    }
    if (scored && media) showHeatmap(media);
  };
}

function praise(result) {
  const grades = result.words.flatMap((word) => word.phones.map((phone) => phone.grade));
  const bad = grades.filter((grade) => grade === "bad").length;
  if (bad) return bad === 1 ? "One sound to work on." : "Some sounds to work on.";
  const added = result.words.some((word) => word.added.length);
  return added || grades.includes("fair") ? "Nearly there." : "Well said!";
}

// Letters that make one sound together, such as "sh", are one button. They are inline spans
// because real buttons would break the joins of Arabic script.
function painted(word, playSound) {
  const groups = [];
  for (const letter of word.letters) {
    const last = groups.at(-1);
    if (last && `${last.phones}` === `${letter.phones}`) last.text += letter.text;
    else groups.push({ ...letter });
  }
  const whole = element("span", word.skipped ? "word skipped" : "word");
  const marks = (after) => word.added.filter((one) => after.includes(one.after)).map(addedMark);
  whole.append(...marks([-1]));
  groups.forEach((group, index) => {
    const phones = group.phones.map((at) => word.phones[at]);
    const withheld = phones.length > 0 && phones.every((phone) => phone.withheld);
    const span = element("span", `letter ${withheld ? "withheld" : group.grade}`, group.text);
    if (phones.length) {
      span.setAttribute("role", "button");
      span.setAttribute("aria-label", `${group.text}: ${withheld ? "not judged" : GRADES[group.grade]}`);
      span.tabIndex = -1;
      span.addEventListener("click", () => playSound(phones));
    }
    const later = groups.slice(index + 1).flatMap((one) => one.phones);
    whole.append(span, ...marks(group.phones.filter((at) => !later.includes(at))));
  });
  return whole;
}

function addedMark() {
  const mark = element("sup", "added", "+");
  mark.setAttribute("role", "img");
  mark.setAttribute("aria-label", "an extra sound");
  return mark;
}

function moveAmongSounds(event) {
  const sounds = [...event.currentTarget.querySelectorAll("[role=button]")];
  const forwards = getComputedStyle(event.currentTarget).direction === "rtl" ? -1 : 1;
  const step = { ArrowRight: forwards, ArrowLeft: -forwards }[event.key];
  const next = step && sounds[sounds.indexOf(event.target) + step];
  if (next) {
    for (const sound of sounds) sound.tabIndex = sound === next ? 0 : -1;
    next.focus();
  } else if (event.key === "Enter" || event.key === " ") event.target.click();
  else return;
  event.preventDefault();
}

function figures({ score, fluency, completeness }) {
  const all = [
    [score, "score out of 100"],
    [fluency?.score, "smoothness"],
    [completeness != null && completeness < 100 ? `${completeness}%` : null, "of the words said"],
  ];
  return all
    .filter(([value]) => value != null)
    .map(([value, name]) => element("p", "", element("strong", "", `${value}`), " ", name));
}

function tips(word, nameTheWord) {
  const tip = (grade, letters, advice) => {
    const place = nameTheWord && letters !== word.text ? `In “${word.text}”: ` : "";
    return element("li", "", element("bdi", `chip ${grade}`, letters), element("span", "", place, advice));
  };
  if (word.skipped) return [tip("bad", word.text, "This word was left out.")];
  const spelling = (at) => word.letters.filter((one) => one.phones.includes(at)).map((one) => one.text).join("");
  return [
    ...word.phones.flatMap((phone, at) =>
      phone.tip ? [tip(phone.withheld ? "withheld" : phone.grade, spelling(at), phone.tip)] : [],
    ),
    ...word.added.map((added) => tip("bad", "+", added.tip)),
  ];
}

// What `show` needs, from the addresses of a kept attempt's recordings.
export function fetched(addresses) {
  const each = Object.entries(addresses ?? {}).map(([name, url]) => [name, once(() => askBlob(url))]);
  return addresses && Object.fromEntries(each);
}
