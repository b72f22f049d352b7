// Answers on their way to the server. Each is kept in the browser until it has arrived, even
// across a reload, and carries a key by which the server counts it once.

import { askPatiently, fields } from "./server.js";

const owner = document.body.dataset.csrf; // changes at each sign-in
const travelling = new Map(); // promised replies, by address

const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("dtwcheck", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("outbox", { keyPath: "key" });
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => reject(opening.error);
});

// Where storage is refused, as in some private windows, an answer is kept only by this page.
async function inStore(use) {
  try {
    const transaction = (await database).transaction("outbox", "readwrite");
    const request = use(transaction.objectStore("outbox"));
    await new Promise((resolve) => (transaction.oncomplete = transaction.onabort = resolve));
    return request.result;
  } catch {
    return undefined;
  }
}

function carry({ key, url, values }, onWait) {
  const reply = askPatiently(url, fields({ ...values, key }), onWait).finally(async () => {
    await inStore((store) => store.delete(key));
    if (travelling.get(url) === reply) travelling.delete(url);
  });
  travelling.set(url, reply);
  return reply;
}

export async function send(url, values, onWait) {
  const answer = { key: crypto.getRandomValues(new Uint32Array(4)).join("-"), owner, url, values };
  await inStore((store) => store.put(answer));
  return carry(answer, onWait);
}

// What an earlier page left is sent now. Another child's voice is deleted.
const resumed = inStore((store) => store.getAll()).then((left = []) => {
  for (const answer of left) {
    if (answer.owner === owner) carry(answer).catch(() => {});
    else inStore((store) => store.delete(answer.key));
  }
});

// {reply}, a promise, if an answer to this address is still on its way.
export async function onItsWay(url) {
  await resumed;
  return travelling.has(url) ? { reply: travelling.get(url) } : null;
}
