// Plays one thing at a time.

const SLOW = 0.65;
const MARGIN = 0.03; // seconds either side of a sound
const GAP = 0.35;

const audio = new Audio();
let context;
let sources = [];
let turn = 0;

export function silence() {
  audio.pause();
  for (const source of sources) source.stop();
  sources = [];
  return ++turn;
}

// `recording` is a Blob, or the promise of one. An audio element slows it at its own pitch.
export async function play(recording, slow = false) {
  const mine = silence();
  const blob = await recording;
  if (mine !== turn) return;
  URL.revokeObjectURL(audio.src);
  audio.src = URL.createObjectURL(blob);
  audio.playbackRate = slow ? SLOW : 1;
  await audio.play().catch((error) => {
    if (error.name !== "AbortError") throw new Error("The sound did not start. Press it again.");
  });
}

// Plays {recording, start, end} parts in turn; with no times, the whole recording.
export async function playParts(parts) {
  const mine = silence();
  context ??= new AudioContext();
  context.resume();
  const decode = async (part) => context.decodeAudioData(await (await part.recording).arrayBuffer());
  const buffers = await Promise.all(parts.map(decode));
  if (mine !== turn) return;
  let at = context.currentTime;
  parts.forEach(({ start = 0, end = Infinity }, index) => {
    const from = Math.max(start - MARGIN, 0);
    const length = Math.max(Math.min(end + MARGIN, buffers[index].duration) - from, 0);
    const source = new AudioBufferSourceNode(context, { buffer: buffers[index] });
    source.connect(context.destination);
    source.start(at, from, length);
    sources.push(source);
    at += length + GAP;
  });
}
