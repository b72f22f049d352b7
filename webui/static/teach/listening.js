// A teacher goes through takes by keyboard. Whatever she changes is saved as she goes.

import { clearProblem, showProblem } from "../forms.js";
import { _ } from "../phrases.js";
import { play } from "../player.js";
import { recorder } from "../recorder.js";
import { askBlob, askJson, fields } from "../server.js";
import { onKeys } from "./keys.js";

const GRADES = ["good", "fair", "bad"];
const NAMES = { good: _("good"), fair: _("nearly"), bad: _("try again"), withheld: _("not judged") };

export function mount(root) {
  const takes = [...root.querySelectorAll("[data-take]")].map((card) => takeOf(card, () => move(1)));
  let current;

  function choose(take) {
    current?.card.removeAttribute("aria-current");
    current = take;
    take.card.setAttribute("aria-current", "true");
  }

  function move(step) {
    const next = takes[takes.indexOf(current) + step];
    if (!next) return step > 0 && root.querySelector("[data-onwards]").focus();
    next.card.focus();
    next.card.scrollIntoView({ block: "nearest" });
    next.hear();
  }

  if (!takes.length) return;
  for (const take of takes) take.card.addEventListener("focusin", () => choose(take));
  onKeys(root, {
    " ": () => current.hear(),
    enter: () => current.confirm(),
    arrowdown: () => move(1),
    arrowup: () => move(-1),
    arrowleft: () => current.moveAmongSounds(-1),
    arrowright: () => current.moveAmongSounds(1),
    ...Object.fromEntries(GRADES.map((grade, at) => [at + 1, (event) => current.paint(event.target, grade)])),
    s: () => current.form.elements.score.focus(),
    c: () => current.form.elements.comment.focus(),
    v: () => current.card.querySelector(".record").click(),
  });
  addEventListener("beforeunload", (event) => takes.some((take) => take.isUnsaved()) && event.preventDefault());
  choose(takes[0]);
  takes[0].card.focus({ preventScroll: true });
}

function takeOf(card, onConfirmed) {
  const form = card.querySelector("form");
  const { score, comment } = form.elements;
  const sounds = [...card.querySelectorAll("[data-keys]")];
  const keysOf = (sound) => sound.dataset.keys.split(" ");
  const machine = Object.fromEntries(sounds.flatMap((one) => keysOf(one).map((key, at) => [key, one.dataset.machine.split(" ")[at]])));
  let stored = JSON.parse(card.dataset.stateOf);
  let grades = { ...stored.grades };
  let queue = Promise.resolve(true);
  let [edits, saved] = [0, 0];
  let verdict = ""; // one that the server has yet to take

  function gradeOf(sound) {
    const own = keysOf(sound).map((key) => grades[key] ?? machine[key]);
    return GRADES.findLast((grade) => own.includes(grade)) ?? "withheld";
  }

  function show() {
    for (const sound of sounds) {
      sound.classList.remove(...Object.keys(NAMES));
      sound.classList.add(gradeOf(sound));
      sound.classList.toggle("changed", keysOf(sound).some((key) => key in grades));
      sound.setAttribute("aria-label", `${sound.textContent}: ${NAMES[gradeOf(sound)]}`);
    }
    card.querySelector("[data-score]").textContent = score.placeholder = stored.score ?? "–";
    for (const one of card.querySelectorAll("[data-checked]")) one.hidden = !stored.judged;
    for (const one of card.querySelectorAll("[data-has-voice]")) one.hidden = !stored.hasVoice;
  }

  // In turn, so that an earlier request cannot overwrite a later one. Gives whether it was saved.
  function save(kind = "") {
    verdict = kind || verdict;
    edits++;
    return (queue = queue.then(async () => {
      const upTo = edits;
      if (saved === upTo) return true;
      const own = Object.entries(grades).map(([key, grade]) => [`grade.${key}`, grade]);
      try {
        stored = await askJson(form.action, fields({ ...Object.fromEntries(own), verdict, score: score.value, comment: comment.value }));
      } catch (error) {
        showProblem(form, error);
        return false;
      }
      if ((saved = upTo) === edits) verdict = "";
      clearProblem(form);
      show();
      return true;
    }));
  }

  function paint(sound, grade) {
    if (!sounds.includes(sound)) return;
    for (const key of keysOf(sound)) {
      const wanted = key.startsWith("added") && grade === "fair" ? "bad" : grade; // it is there or not
      if (wanted === machine[key]) delete grades[key];
      else grades[key] = wanted;
    }
    show();
    save("mine");
  }

  function moveAmongSounds(step) {
    const forwards = getComputedStyle(card.querySelector(".said")).direction === "rtl" ? -step : step;
    const at = sounds.indexOf(document.activeElement);
    (at < 0 ? sounds[0] : sounds[at + forwards])?.focus();
  }

  async function confirm() {
    if (await save("mine")) onConfirmed();
  }

  async function say(audio) {
    await queue;
    stored = await askJson(card.dataset.voice, fields({ audio }));
    show();
  }

  const report = (error) => showProblem(form, error);
  for (const sound of sounds) sound.addEventListener("click", () => paint(sound, GRADES[(GRADES.indexOf(gradeOf(sound)) + 1) % 3]));
  form.addEventListener("input", (event) => event.target.name && edits++);
  form.addEventListener("keydown", (event) => event.key === "Escape" && card.focus());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    confirm();
  });
  score.addEventListener("change", () => save("mine"));
  comment.addEventListener("change", () => save());
  card.querySelector("[data-unsay]").addEventListener("click", () => say().then(() => card.focus(), report));
  card.querySelector("[data-undo]").addEventListener("click", () => {
    [grades, score.value] = [{}, ""];
    save("machine");
    card.focus();
  });
  recorder(card.querySelector("[data-recorder]"), { text: () => "a whole sentence or two", busy: _("Saving…"), onTake: say });
  score.value = stored.typedScore ?? "";
  show();

  const hear = () => card.dataset.audio && play(askBlob(card.dataset.audio)).catch(report);
  return { card, form, hear, confirm, paint, moveAmongSounds, isUnsaved: () => saved !== edits };
}
