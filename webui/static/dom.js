// Text only ever enters a page as a text node.
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// A listener that shows its failure just after `place`.
export function reporting(place, listener) {
  return async (...given) => {
    if (place.nextElementSibling?.matches(".problem")) place.nextElementSibling.remove();
    try {
      await listener(...given);
    } catch (error) {
      const problem = element("p", "problem", error.message);
      problem.setAttribute("role", "alert");
      place.after(problem);
    }
  };
}

export function drawn(shape, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", shape);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}
