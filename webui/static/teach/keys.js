// Single-key shortcuts for one part of a page.

// `actions` are by key; a letter is also found by its place, for keyboards of other scripts.
export function onKeys(root, actions) {
  document.addEventListener("keydown", (event) => {
    if (!root.isConnected || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const action = actions[event.key.toLowerCase()] ?? actions[event.code.replace(/^(Key|Digit)/, "").toLowerCase()];
    const isTyping = event.target.matches("input:not([type=file]), select, textarea");
    const isPressing = event.target.matches("a, button, summary, input") && [" ", "Enter"].includes(event.key);
    if (!action || isTyping || isPressing) return;
    event.preventDefault();
    if (!event.repeat || event.key.startsWith("Arrow")) action(event);
  });
}
