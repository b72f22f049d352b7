// Makes a row of buttons one stop for Tab, with the arrow keys moving within it.

const buttonsOf = (group) => [...group.querySelectorAll("button, [role=button]")];

export function rove(group) {
  group.addEventListener("keydown", (event) => {
    const buttons = buttonsOf(group);
    const forwards = getComputedStyle(group).direction === "rtl" ? -1 : 1;
    const step = { ArrowRight: forwards, ArrowLeft: -forwards, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const next = step && buttons[buttons.indexOf(event.target) + step];
    if (next) {
      for (const button of buttons) button.tabIndex = button === next ? 0 : -1;
      next.focus();
    } else if (event.key === "Enter" || event.key === " ") event.target.click();
    else return;
    event.preventDefault();
  });
}

export function refill(group, children) {
  group.replaceChildren(...children);
  buttonsOf(group).forEach((button, index) => (button.tabIndex = index ? -1 : 0));
}
