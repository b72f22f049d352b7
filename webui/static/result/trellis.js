// The heatmap's geometry and brightness: the take runs across, the text's sounds run down.
//
// Lengths are in cells. A raw trellis also compares voices, so a good sound may be dark in it.
// Each sound's stretch of the path is therefore levelled to that sound's grade.

import { spelling } from "./sounds.js";

export const COLUMNS = 96;
export const LEVELS = { good: [0.78, 1], fair: [0.44, 0.56], bad: [0.04, 0.16] };

const LEAST_ROW = 7; // enough for a finger
const TALLEST_ROW = 14;
const USUAL_HEIGHT = 52;
const MOST_CELLS = 90; // down one page
const BACKDROP = 0.33; // brightness left to cells away from their sound
const GLOW = 3.5; // half the width of the light along the path
const MARGIN = 0.06; // seconds

// Pages of rows {label, sounds, cells}: a row for each letter of a word, or each word of a text.
export function pagesOf(result, sounds) {
  const own = result.words.map((_word, at) => sounds.filter((sound) => sound.word === at));
  const byLetter = result.words.length <= 2 && sounds.length <= 12;
  const rows =
    byLetter || result.words.length === 1
      ? result.words.flatMap((word, at) => letterRows(word, own[at]))
      : result.words.map((word, at) => ({ word, label: word.text, sounds: own[at] })).filter((row) => row.sounds.length);
  const height = Math.min(Math.max(USUAL_HEIGHT / rows.length, LEAST_ROW), TALLEST_ROW);
  const pages = [[]];
  for (const row of rows) {
    row.cells = row.sounds.length * Math.max(Math.ceil(height / row.sounds.length), 2);
    if (pages.at(-1).length && heightOf(pages.at(-1)) + row.cells > MOST_CELLS) pages.push([]);
    pages.at(-1).push(row);
  }
  return pages;
}

function letterRows(word, sounds) {
  const rows = [];
  sounds.forEach((sound, at) => {
    const letters = `${word.letters.map((letter) => letter.phones.includes(at))}`;
    if (rows.at(-1)?.letters === letters) rows.at(-1).sounds.push(sound);
    else rows.push({ letters, label: spelling(word, [at]) || "·", sounds: [sound] });
  });
  return rows;
}

const heightOf = (rows) => rows.reduce((sum, row) => sum + row.cells, 0);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// One page: a band for each sound, with its box and its stretch of the path. `others` are spans
// of the take, such as extra speech, that must be in view too.
export function layOut(rows, trellis, others) {
  const spans = [...rows.flatMap((row) => row.sounds), ...others];
  const start = Math.max(Math.min(...spans.map((one) => one.start)) - MARGIN, 0);
  const end = Math.max(...spans.map((one) => one.end)) + MARGIN;
  const x = (seconds) => ((seconds - start) / (end - start)) * COLUMNS;
  const bands = [];
  for (const row of rows) {
    for (const sound of row.sounds) {
      const top = bands.at(-1)?.bottom ?? 0;
      const band = { sound, top, bottom: top + row.cells / row.sounds.length, left: x(sound.start), right: x(sound.end) };
      bands.push({ ...band, path: pathThrough(band, trellis, x) });
    }
  }
  return { bands, start, end, x, height: heightOf(rows), seconds: (column) => start + (column / COLUMNS) * (end - start) };
}

function pathThrough({ sound, top, bottom, left, right }, trellis, x) {
  const [low, high] = trellis.sounds[sound.index];
  const path = [[left, top]];
  for (const [seconds, position] of trellis.path) {
    if (seconds <= sound.start || seconds >= sound.end) continue;
    const y = top + ((position - low) / (high - low || 1)) * (bottom - top);
    path.push([x(seconds), clamp(y, path.at(-1)[1], bottom)]);
  }
  return [...path, [right, bottom]];
}

// Brightness from 0 to 1, row by row; NaN for a sound that was not judged.
export function brightness(layout, trellis) {
  const values = Uint8Array.from(atob(trellis.values), (character) => character.charCodeAt(0));
  const cell = (value, [low, high], size) => clamp(Math.floor(((value - low) / (high - low)) * size), 0, size - 1);
  const cells = new Float32Array(COLUMNS * layout.height).fill(NaN);
  for (const { sound, top, bottom, left, right, path } of layout.bands) {
    if (sound.withheld) continue;
    const [dimmest, brightest] = LEVELS[sound.grade];
    const [low, high] = trellis.sounds[sound.index];
    for (let y = top; y < bottom; y++) {
      const row = cell(low + ((y + 0.5 - top) / (bottom - top)) * (high - low), trellis.row_extent, trellis.rows);
      for (let x = 0; x < COLUMNS; x++) {
        const raw = values[row * trellis.columns + cell(layout.seconds(x + 0.5), trellis.take_extent, trellis.columns)] / 255;
        const isOwn = left - 1 <= x && x <= right;
        const glow = Math.exp(-((distance([x + 0.5, y + 0.5], path) / GLOW) ** 2));
        cells[y * COLUMNS + x] = Math.max(raw * (isOwn ? brightest : BACKDROP), glow * (dimmest + raw * (brightest - dimmest)));
      }
    }
  }
  return cells;
}

function distance([x, y], path) {
  let least = Infinity;
  for (let at = 1; at < path.length; at++) {
    const [x0, y0] = path[at - 1];
    const [across, down] = [path[at][0] - x0, path[at][1] - y0];
    const along = clamp(((x - x0) * across + (y - y0) * down) / (across ** 2 + down ** 2 || 1), 0, 1);
    least = Math.min(least, Math.hypot(x - x0 - along * across, y - y0 - along * down));
  }
  return least;
}

// The point of a band's path that is a share of the way across it (axis 0) or down it (axis 1).
export function pointAlong({ path }, axis, share) {
  const wanted = path[0][axis] + clamp(share, 0, 1) * (path.at(-1)[axis] - path[0][axis]);
  const at = Math.max(path.findIndex((point) => point[axis] >= wanted - 1e-6), 1);
  const [from, to] = [path[at - 1], path[at]];
  const step = (wanted - from[axis]) / (to[axis] - from[axis] || 1);
  return from.map((value, each) => value + step * (to[each] - value));
}
