// The live heatmap: a canvas of cells, with the path, boxes, labels and cursor over it.

import { drawn, element } from "../dom.js";
import { _ } from "../phrases.js";
import { refill, rove } from "../roving.js";
import { drawPitch } from "./pitch.js";
import { GRADE_NAMES, extraWords, standingFor, worst } from "./sounds.js";
import { COLUMNS, LEVELS, brightness, layOut, pagesOf, pointAlong } from "./trellis.js";

// No blue, green or red, which are the grades' own.
const RAMP = [[24, 26, 44], [72, 58, 92], [168, 122, 92], [246, 200, 104], [255, 248, 208]];
const UNJUDGED = [150, 150, 150];
const LEAST_BOX = 2; // cells: a sound that was left out takes no time
const LEAST_DRAG = 16; // pixels

function colour(level) {
  if (Number.isNaN(level)) return UNJUDGED;
  const place = level * (RAMP.length - 1);
  const at = Math.min(Math.floor(place), RAMP.length - 2);
  return RAMP[at].map((from, channel) => Math.round(from + (place - at) * (RAMP[at + 1][channel] - from)));
}

// `onSounds` gets the sounds of the stretch that was touched.
export function heatmapView(root, onSounds) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const canvas = root.querySelector("canvas");
  let result, pages, page, layout, pressedAt;
  let wasDragged = false;

  function turnTo(next) {
    const rows = pages[(page = next)];
    const [first, last] = [rows[0].sounds[0].word, rows.at(-1).sounds.at(-1).word];
    const extra = extraWords(result).filter(({ after }) => (after >= first || first === 0) && after <= last);
    layout = layOut(rows, result.trellis, extra);
    root.style.setProperty("--cells", layout.height);
    // A Chinese, Japanese or Korean character is as wide as two letters.
    root.classList.toggle("by-word", rows.some((row) => row.label.replace(/[\u2e80-\ud7af]/g, "--").length > 3));
    fill(canvas, layout, brightness(layout, result.trellis));
    part("over").setAttribute("viewBox", `0 0 ${COLUMNS} ${layout.height}`);
    part("over").replaceChildren(...extra.map((one) => strip(one, layout)), ...path(layout), ...layout.bands.flatMap(box));
    refill(part("rows"), rows.map(button));
    part("seconds").replaceChildren(...[0, 0.5, 1].map((share) => element("span", "", _("{seconds} s", { seconds: layout.seconds(share * COLUMNS).toFixed(2) }))));
    part("pager").hidden = pages.length < 2;
    part("page").textContent = _("Part {number} of {count}", { number: page + 1, count: pages.length });
    drawPitch(part("pitch"), result.pitch, layout);
  }

  function button({ word, label, sounds, cells }) {
    const grade = worst(sounds);
    const ipa = element("span", "ipa detail", sounds.map((sound) => sound.ipa).join(""));
    const inColour = (letter) => element("span", worst(letter.phones.map((at) => sounds[at])), letter.text);
    const letters = word ? element("bdi", "", ...word.letters.map(inColour)) : element("bdi", grade, label);
    letters.lang = result.language;
    const row = standingFor(element("button", "", element("span", "label", letters, ipa)), sounds);
    row.type = "button";
    row.style.flexGrow = cells;
    row.setAttribute("aria-label", `${label}: ${GRADE_NAMES[grade]}`);
    row.addEventListener("click", (event) => (wasDragged && event.detail) || onSounds(sounds));
    return row;
  }

  // A drag across the picture picks every sound that it passes over.
  part("rows").addEventListener("pointerdown", (event) => ([pressedAt, wasDragged] = [event.clientX, false]));
  part("rows").addEventListener("pointerup", (event) => {
    if (!(Math.abs(event.clientX - pressedAt) >= LEAST_DRAG)) return;
    const { left, width } = canvas.getBoundingClientRect();
    const [from, to] = [pressedAt, event.clientX].map((x) => ((x - left) / width) * COLUMNS).sort((a, b) => a - b);
    const passed = layout.bands.filter((band) => band.right > from && band.left < to);
    [pressedAt, wasDragged] = [undefined, passed.length > 0];
    if (wasDragged) onSounds(passed.map((band) => band.sound));
  });
  rove(part("rows"));
  for (const turner of root.querySelectorAll("[data-turn]")) {
    turner.addEventListener("click", () => turnTo((page + pages.length + Number(turner.dataset.turn)) % pages.length));
  }
  for (const swatch of root.querySelectorAll("[data-swatch]")) {
    const [low, high] = LEVELS[swatch.dataset.swatch] ?? [NaN, NaN];
    swatch.style.background = `rgb(${colour((low + high) / 2)})`;
  }

  function reveal(sound) {
    const holding = pages.findIndex((rows) => rows.some((row) => row.sounds.includes(sound)));
    if (holding >= 0 && holding !== page) turnTo(holding);
    return layout.bands.find((band) => band.sound === sound);
  }

  return {
    show(shown, sounds) {
      result = shown;
      root.hidden = !sounds.length || shown.trellis?.sounds.length !== sounds.length;
      if (root.hidden) return;
      pages = pagesOf(result, sounds);
      turnTo(0);
    },
    reveal: (sound) => root.hidden || reveal(sound),
    // Puts the cursor a share of the way through a sound of the "take" or the "reference".
    point(sound, voice, share) {
      const band = sound && !root.hidden && reveal(sound);
      part("cursor").hidden = !band;
      if (!band) return;
      const [x, y] = pointAlong(band, voice === "take" ? 0 : 1, share);
      Object.assign(part("cursor").style, { left: `${(100 * x) / COLUMNS}%`, top: `${(100 * y) / layout.height}%` });
      part("cursor").dataset.voice = voice;
      part("cursor").firstElementChild.textContent = voice === "take" ? _("you") : _("example");
    },
  };
}

function fill(canvas, { height }, cells) {
  Object.assign(canvas, { width: COLUMNS, height });
  const image = new ImageData(COLUMNS, height);
  cells.forEach((level, at) => image.data.set([...colour(level), 255], 4 * at));
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function path({ bands }) {
  const points = bands.flatMap((band) => band.path).join(" ");
  return ["path-edge", "path"].map((look) => drawn("polyline", { class: look, points }));
}

function box({ sound, top, bottom, left, right }) {
  if (sound.grade !== "fair" && sound.grade !== "bad") return [];
  const width = Math.max(right - left, LEAST_BOX);
  const place = { x: (left + right - width) / 2, y: top, width, height: bottom - top };
  return [drawn("rect", { class: "box-edge", ...place }), drawn("rect", { class: `box is-${sound.grade}`, ...place })];
}

const strip = ({ start, end }, { x, height }) => drawn("rect", { class: "strip", x: x(start), y: 0, width: x(end) - x(start), height });
