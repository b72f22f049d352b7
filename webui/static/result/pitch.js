// The two voices' tunes under the heatmap, on its clock and on one scale: semitones above and
// below each speaker's own usual pitch, so that a child's curve can lie on a man's.

import { drawn } from "../dom.js";
import { _ } from "../phrases.js";
import { COLUMNS } from "./trellis.js";

const LEAST_RANGE = 5; // semitones either way, so that a level voice looks level

function usual(hertz) {
  const voiced = (hertz ?? []).filter(Boolean).sort((a, b) => a - b);
  return voiced[Math.floor(voiced.length / 2)];
}

// Results stored by the first release have hertz alone.
function semitones(pitch, voice) {
  const hertz = pitch[`${voice}_hz`] ?? [];
  const middle = usual(hertz);
  return pitch[`${voice}_semitones`] ?? hertz.map((one) => (one ? 12 * Math.log2(one / middle) : null));
}

export function drawPitch(root, pitch, { x, start, end }) {
  const inView = (voice) => semitones(pitch, voice).map((value, at) => (pitch.times[at] >= start && pitch.times[at] <= end ? value : null));
  const curves = pitch ? { reference: inView("reference"), take: inView("take") } : { take: [] };
  root.hidden = curves.take.every((value) => value == null);
  if (root.hidden) return;
  const range = 1.1 * Math.max(LEAST_RANGE, ...Object.values(curves).flat().filter(Boolean).map(Math.abs));
  const picture = root.querySelector("svg");
  picture.setAttribute("viewBox", `0 ${-range} ${COLUMNS} ${2 * range}`);
  picture.replaceChildren(drawn("path", { class: "usual", d: `M0 0H${COLUMNS}` }));
  for (const [voice, curve] of Object.entries(curves)) {
    const steps = curve.map((value, at) => (value == null ? "" : `${curve[at - 1] == null ? "M" : "L"}${x(pitch.times[at])} ${-value}`));
    picture.append(drawn("path", { class: voice, d: steps.join("") }));
    const key = root.querySelector(`[data-key=${voice}]`);
    key.hidden = !steps.some(Boolean);
    key.querySelector(".detail").textContent = _("{hertz} Hz", { hertz: Math.round(usual(pitch[`${voice}_hz`])) });
  }
}
