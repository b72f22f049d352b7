// Requests to the server. A failure becomes an Error whose message can be shown as it is.

import { _ } from "./phrases.js";

const LONGEST_WAIT = 10000; // milliseconds between tries
const PATIENCE = 90000; // for one try, and a millisecond more for every 10 bytes

export const address = (path) => document.body.dataset.root + path;

class Unreachable extends Error {
  message = _("The server cannot be reached. Check the connection and try again.");
}

// A server that is busy has done nothing and says when to come back, so any request may go again.
export async function ask(url, body, signal, onWait) {
  const headers = {
    Accept: "application/json",
    "X-CSRF-Token": document.body.dataset.csrf ?? "",
    "X-Page-Language": document.documentElement.lang,
  };
  const response = await fetch(url, { method: body ? "POST" : "GET", body, headers, signal }).catch(() => null);
  if (!response) throw new Unreachable();
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  const seconds = response.status === 503 && Number(response.headers.get("Retry-After"));
  if (seconds && answer.message) {
    onWait?.(answer.message);
    await new Promise((resolve) => setTimeout(resolve, seconds * (500 + 1000 * Math.random())));
    return ask(url, body, signal, onWait);
  }
  if (!answer.message && [408, 502, 503, 504].includes(response.status)) throw new Unreachable(); // a proxy's
  const usual = response.status === 413 ? _("That file is too large.") : _("The server is busy. Try again.");
  throw Object.assign(new Error(answer.message ?? usual), { field: answer.field });
}

// Asks for JSON until the server has answered. Only for what is safe to send twice.
export async function askPatiently(url, body, onWait) {
  const patience = PATIENCE + Math.round((body.get("audio")?.size ?? 0) / 10);
  for (let wait = 500; ; wait = Math.min(2 * wait, LONGEST_WAIT)) {
    try {
      const response = await ask(url, body, AbortSignal.timeout(patience), onWait);
      return await response.json().catch(() => Promise.reject(new Unreachable()));
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
    }
    onWait?.(_("The connection dropped. Your answer is kept, and will be sent again."));
    await new Promise((resolve) => {
      setTimeout(resolve, wait);
      addEventListener("online", resolve, { once: true });
    });
  }
}

export const askJson = async (url, body) => (await ask(url, body)).json();
export const askBlob = async (url, body) => (await ask(url, body)).blob();

// The fields of `form`, if any, and those of `extra`.
export function fields(extra, form) {
  const data = new FormData(form);
  for (const [name, value] of Object.entries(extra)) if (value != null) data.set(name, value);
  return data;
}

// Ask at the first call only, unless that failed.
export function once(load) {
  let promise;
  return () =>
    (promise ??= load().catch((error) => {
      promise = undefined;
      throw error;
    }));
}
