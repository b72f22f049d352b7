export function mount(root) {
  root.querySelector("button").addEventListener("click", () => {
    const last = [...root.querySelectorAll("[data-wrong]")].at(-1);
    const row = last.cloneNode(true);
    for (const input of row.querySelectorAll("input")) input.value = "";
    last.after(row);
    row.querySelector("input").focus();
  });
}
