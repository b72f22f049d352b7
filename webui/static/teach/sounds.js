// Play each word of an entry with the sounds that its box holds now, saved or not.

import { reporting } from "../dom.js";
import { play } from "../player.js";
import { askBlob, fields } from "../server.js";

export function mount(root) {
  for (const button of root.querySelectorAll("[data-word]")) {
    const input = button.parentElement.querySelector("input");
    const listen = () => play(askBlob(root.dataset.listen, fields({ word: button.dataset.word, sounds: input.value })));
    button.addEventListener("click", reporting(root, listen));
  }
}
