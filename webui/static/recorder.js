// One button that records, shows the level and stops by itself; and upload, for when it cannot.

import { silence } from "./player.js";

const TICK = 50; // milliseconds, as are the next two
const WAIT_FOR_SPEECH = 8000;
const LONGEST = 110000;
const MAX_BYTES = 100 * 2 ** 20;
// A browser's own cleaning eats quiet first sounds.
const RAW = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

let stopRecording;

export const abandonRecording = () => stopRecording?.(false);

// `onTake` gets a Blob, and may return words to show. `text` gives what is to be said.
export function recorder(root, { onTake, text = () => "", busy = "Checking…", ready = () => true }) {
  const button = root.querySelector(".record");
  const label = root.querySelector("[data-label]");
  const meter = root.querySelector("meter");
  const upload = root.querySelector("input[type=file]");
  const status = root.querySelector(".status");
  const idle = label.textContent;
  let state = "idle";

  function enter(next, words = "", isProblem = false) {
    root.dataset.state = state = next;
    label.textContent = next === "recording" ? "Stop" : idle;
    button.setAttribute("aria-disabled", next === "busy");
    status.textContent = words;
    status.classList.toggle("problem", isProblem);
    meter.value = 0;
  }

  async function deliver(take) {
    enter("busy", busy);
    try {
      const blob = await take;
      if (blob.size > MAX_BYTES) throw new Error("The recording is over 100 MB. Use a shorter one.");
      enter("idle", await onTake(blob));
    } catch (error) {
      enter("idle", error.message, true);
    }
  }

  async function start() {
    if (state !== "idle" || !ready()) return;
    abandonRecording();
    silence();
    enter("busy", "Opening the microphone…");
    try {
      const take = await record(pauseAfter(text()), meter, () => enter("recording"));
      if (take && root.isConnected) await deliver(take);
      else enter("idle");
    } catch (error) {
      enter("idle", `${advice(error)} You can also upload a recording.`, true);
    }
  }

  button.addEventListener("click", () => (state === "recording" ? stopRecording(true) : start()));
  upload.addEventListener("change", async () => {
    abandonRecording();
    if (upload.files.length && ready()) await deliver(upload.files[0]);
    upload.value = "";
  });
  return {
    deliver,
    clear: () => enter("idle"),
    again() {
      button.focus();
      start();
    },
  };
}

// Learners pause between the words of a sentence.
const pauseAfter = (text) => (/\S\s+\S/.test(text) ? 1800 : 900);

async function record(pause, meter, onStart) {
  const context = new AudioContext(); // Safari lets it run only if made during the click
  let stream, timer;
  try {
    stream = await navigator.mediaDevices.getUserMedia({ audio: RAW });
    const analyser = new AnalyserNode(context, { fftSize: 2048 });
    context.createMediaStreamSource(stream).connect(analyser);
    const media = new MediaRecorder(stream, { audioBitsPerSecond: 128000 });
    const samples = new Float32Array(analyser.fftSize);
    const levels = [];
    const chunks = [];
    let wanted = true;
    stopRecording = (keep) => {
      wanted = keep;
      if (media.state !== "inactive") media.stop();
    };
    media.ondataavailable = (event) => chunks.push(event.data);
    media.start();
    onStart();
    const began = performance.now();
    timer = setInterval(() => {
      analyser.getFloatTimeDomainData(samples);
      const level = Math.hypot(...samples) / Math.sqrt(samples.length);
      levels.push(level);
      meter.value = Math.max(0, 1 + Math.log10(level + 1e-6) / 3);
      if (hasFinished(levels, pause) || performance.now() - began > LONGEST) stopRecording(true);
    }, TICK);
    await new Promise((resolve) => (media.onstop = resolve));
    return wanted ? new Blob(chunks, { type: media.mimeType }) : null;
  } finally {
    clearInterval(timer);
    stopRecording = undefined;
    for (const track of stream?.getTracks() ?? []) track.stop();
    context.close();
  }
}

// Speech is what stands well above the room's own level for longer than a click does.
export function hasFinished(levels, pause) {
  const live = levels.filter((level) => level > 0).sort((a, b) => a - b); // a microphone wakes at 0
  const peak = live.at(-1) ?? 0;
  const room = levels.at(-1) === 0 ? 0 : live[Math.floor(live.length / 10)];
  const threshold = Math.max(3 * room, peak / 10, 0.003);
  const loud = levels.map((level) => level > threshold);
  if (loud.filter(Boolean).length < 3) return levels.length * TICK > WAIT_FOR_SPEECH;
  return (levels.length - 1 - loud.lastIndexOf(true)) * TICK >= pause;
}

function advice(error) {
  if (!window.isSecureContext) return "The microphone works only at an https:// address. Ask your teacher for it.";
  switch (error.name) {
    case "NotAllowedError":
      return "The microphone is blocked. Press the icon beside the address, allow the microphone, and try again.";
    case "NotFoundError":
      return "No microphone was found. Plug one in and try again.";
    case "NotReadableError":
      return "Another program is using the microphone. Close it and try again.";
    default:
      return "This browser cannot record. Try a newer Chrome, Edge, Firefox or Safari.";
  }
}
