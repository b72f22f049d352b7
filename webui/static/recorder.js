// One button that records, shows the level and stops by itself; and upload, for when it cannot.

import { abandonRecording, advice, finishRecording, pauseAfter, record } from "./microphone.js";
import { _ } from "./phrases.js";
import { silence } from "./player.js";

export { abandonRecording };

// `onTake` gets a Blob and a function that shows how it is going, and may return words to show.
// `text` gives what is to be said.
export function recorder(root, { onTake, text = () => "", busy = _("Checking…"), ready = () => true }) {
  const button = root.querySelector(".record");
  const label = root.querySelector("[data-label]");
  const meter = root.querySelector("meter");
  const upload = root.querySelector("input[type=file]");
  const status = root.querySelector(".status");
  const firstLabel = label.textContent;
  let idle = firstLabel;
  let state = "idle";

  function tell(words) {
    if (status.textContent !== words) status.textContent = words;
  }

  function enter(next, words = "", isProblem = false) {
    root.dataset.state = state = next;
    label.textContent = next === "recording" ? _("Stop") : idle;
    button.setAttribute("aria-disabled", next === "busy");
    tell(words);
    status.classList.toggle("problem", isProblem);
    meter.value = 0;
  }

  async function busyWith(work) {
    enter("busy", busy);
    try {
      enter("idle", await work(tell));
    } catch (error) {
      enter("idle", error.message, true);
    }
  }

  const deliver = (take) =>
    busyWith(async () => {
      const blob = await take;
      const size = Number(root.dataset.megabytes);
      if (blob.size > size * 2 ** 20) throw new Error(_("The recording is over {size} MB. Use a shorter one.", { size }));
      return onTake(blob, tell);
    });

  async function start() {
    if (state !== "idle" || !ready()) return;
    abandonRecording();
    silence();
    enter("busy", _("Opening the microphone…"));
    try {
      const take = await record({
        pause: pauseAfter(text()),
        longest: (root.dataset.seconds - 2) * 1000,
        onStart: () => enter("recording"),
        onLevel(level, isDeaf) {
          meter.value = level;
          tell(isDeaf ? _("Nothing is heard yet. Speak up, or check the microphone.") : "");
        },
      });
      if (take && root.isConnected) await deliver(take);
      else enter("idle");
    } catch (error) {
      enter("idle", `${advice(error)} ${_("You can also upload a recording.")}`, true);
    }
  }

  button.addEventListener("click", () => (state === "recording" ? finishRecording() : start()));
  upload.addEventListener("change", async () => {
    abandonRecording();
    if (upload.files.length && ready()) await deliver(upload.files[0]);
    upload.value = "";
  });
  return {
    deliver,
    busyWith,
    clear: () => enter("idle"),
    again() {
      button.focus();
      start();
    },
    // After a verdict the button says Try again, and is the highlighted one unless it went well.
    judged(wentWell) {
      const onwards = root.querySelector("[data-onwards]");
      label.textContent = idle = _("Try again");
      button.classList.toggle("primary", !(wentWell && onwards));
      onwards?.classList.toggle("primary", wentWell);
    },
    unjudged() {
      idle = firstLabel;
      if (state === "idle") label.textContent = idle;
    },
  };
}
