// Records one take, and decides when the speaker has finished.

import { _ } from "./phrases.js";

const TICK = 50; // milliseconds, as are the next
const WAIT_FOR_SPEECH = 8000;
const SUSPICIOUSLY_QUIET = 3000;
const PAUSE_AFTER_WORD = 1000;
const PAUSE_IN_SENTENCE = 3000;
const PAUSE_FOR_EACH_WORD = 60;
const LONGEST_PAUSE = 6000;
// A browser's own cleaning eats quiet first sounds.
const RAW = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

let stop;

export const finishRecording = () => stop?.(true);
export const abandonRecording = () => stop?.(false);

// The longer the text, the longer a learner may stop to think.
export function pauseAfter(text) {
  const unspaced = text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu)?.length ?? 0;
  const words = Math.max(text.trim().split(/\s+/).length, unspaced / 2);
  return words <= 1 ? PAUSE_AFTER_WORD : Math.min(PAUSE_IN_SENTENCE + PAUSE_FOR_EACH_WORD * words, LONGEST_PAUSE);
}

// A Blob, or null if it was abandoned. `onLevel` gets 0 to 1, and whether nothing is being heard.
export async function record({ pause, longest, onStart, onLevel }) {
  const context = new AudioContext(); // Safari lets it run only if made during the click
  let stream, timer;
  let wanted = true;
  let current = (stop = () => (wanted = false));
  try {
    stream = await navigator.mediaDevices.getUserMedia({ audio: RAW });
    if (!wanted) return null;
    const analyser = new AnalyserNode(context, { fftSize: 2048 });
    context.createMediaStreamSource(stream).connect(analyser);
    const media = new MediaRecorder(stream, { audioBitsPerSecond: 128000 });
    const samples = new Float32Array(analyser.fftSize);
    const levels = [];
    const chunks = [];
    current = stop = (keep) => {
      wanted = keep;
      if (media.state !== "inactive") media.stop();
    };
    media.ondataavailable = (event) => chunks.push(event.data);
    media.start();
    onStart();
    const began = performance.now();
    timer = setInterval(() => {
      analyser.getFloatTimeDomainData(samples);
      levels.push(Math.hypot(...samples) / Math.sqrt(samples.length));
      const { spoke, quiet } = listen(levels);
      onLevel(Math.max(0, 1 + Math.log10(levels.at(-1) + 1e-6) / 3), !spoke && quiet > SUSPICIOUSLY_QUIET);
      // With no audio output to drive it, a context never starts: then only Stop ends the take.
      const isDone = context.state === "running" && quiet >= (spoke ? pause : WAIT_FOR_SPEECH);
      if (isDone || performance.now() - began > longest) current(true);
    }, TICK);
    await new Promise((resolve) => (media.onstop = resolve));
    return wanted ? new Blob(chunks, { type: media.mimeType }) : null;
  } finally {
    clearInterval(timer);
    if (stop === current) stop = undefined;
    for (const track of stream?.getTracks() ?? []) track.stop();
    context.close();
  }
}

// Speech is what stands well above the room's own level for longer than a click does.
function listen(levels) {
  const live = levels.filter((level) => level > 0).sort((a, b) => a - b); // a microphone wakes at 0
  const peak = live.at(-1) ?? 0;
  const room = levels.at(-1) === 0 ? 0 : live[Math.floor(live.length / 10)];
  const threshold = Math.max(3 * room, peak / 10, 0.003);
  const loud = levels.map((level) => level > threshold);
  const spoke = loud.filter(Boolean).length >= 3;
  return { spoke, quiet: (levels.length - 1 - (spoke ? loud.lastIndexOf(true) : 0)) * TICK };
}

export function advice(error) {
  if (!window.isSecureContext) return _("The microphone works only at an https:// address. Ask your teacher for it.");
  switch (error.name) {
    case "NotAllowedError":
      return _("The microphone is blocked. Press the icon beside the address, allow the microphone, and try again.");
    case "NotFoundError":
      return _("No microphone was found. Plug one in and try again.");
    case "NotReadableError":
      return _("Another program is using the microphone. Close it and try again.");
    default:
      return _("This browser cannot record. Try a newer Chrome, Edge, Firefox or Safari.");
  }
}
