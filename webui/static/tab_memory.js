// What this tab remembers across a reload, for the person who is signed in and nobody after them.

const owner = () => document.body.dataset.csrf;

export function remember(name, value) {
  try {
    sessionStorage.setItem(name, JSON.stringify({ owner: owner(), value }));
  } catch {
    // Storage is full or refused: a reload then starts afresh.
  }
}

export function recall(name) {
  try {
    const kept = JSON.parse(sessionStorage.getItem(name));
    return kept?.owner === owner() ? kept.value : undefined;
  } catch {
    return undefined;
  }
}
