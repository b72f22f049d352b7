// Nothing is marked or kept: the learner only compares their take with the example.

import { reporting } from "../dom.js";
import { _ } from "../phrases.js";
import { play, playParts } from "../player.js";
import { recorder } from "../recorder.js";
import { address, askBlob, fields } from "../server.js";

export function mount(root) {
  const [mine, both] = root.querySelectorAll("[data-hear]");
  const example = () => askBlob(root.querySelector("[data-example]").dataset.example);
  let take;

  const compare = reporting(both.parentElement, () => playParts([{ recording: example() }, { recording: take }]));
  mine.addEventListener("click", reporting(mine.parentElement, () => play(take)));
  both.addEventListener("click", compare);
  recorder(root.querySelector("[data-recorder]"), {
    text: () => root.querySelector("[data-example]").dataset.text,
    busy: _("One moment…"),
    async onTake(audio) {
      take = await askBlob(address("/try/playable"), fields({ audio }));
      mine.hidden = both.hidden = false;
      compare();
      return _("Here is the example, then you. Do they sound alike?");
    },
  });
}
