// Plays one thing at a time. All goes through one audio element, because an iPhone's silent
// switch mutes Web Audio, and because an element slows speech at its own pitch.

import { _ } from "./phrases.js";
import { splice, wav } from "./splice.js";

const SLOW = 0.65;

const audio = new Audio();
let turn = 0;

// Safari lets an element play after a wait only if a press has started it before.
function unlock() {
  if (audio.src) return;
  audio.src = URL.createObjectURL(wav([new Int16Array(160)]));
  audio.play().catch(() => {});
}
document.addEventListener("click", unlock, { capture: true, once: true });

export function silence() {
  audio.pause();
  return ++turn;
}

// `recording` is a Blob, or the promise of one.
export async function play(recording, slow = false) {
  const mine = silence();
  const blob = await recording;
  if (mine === turn) await start(blob, slow);
}

// Plays the parts that `splice` takes. `onMove` gets the part and the seconds into its own
// recording at every frame, and nothing at the end.
export async function playParts(parts, { slow = false, onMove } = {}) {
  const mine = silence();
  const { blob, timeline } = await splice(parts);
  if (mine !== turn) return;
  await start(blob, slow);
  const follow = () => {
    if (mine !== turn || audio.paused) return onMove();
    const part = timeline.findLast(({ at }) => at <= audio.currentTime);
    onMove(part, part.from + Math.min(audio.currentTime, part.until) - part.at);
    requestAnimationFrame(follow);
  };
  if (onMove) follow();
}

async function start(blob, slow) {
  URL.revokeObjectURL(audio.src);
  audio.src = URL.createObjectURL(blob);
  audio.playbackRate = slow ? SLOW : 1;
  await audio.play().catch((error) => {
    if (error.name !== "AbortError") throw new Error(_("The sound did not start. Press it again."));
  });
}
