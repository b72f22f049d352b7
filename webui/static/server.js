// Requests to the server. A failure becomes an Error whose message can be shown as it is.

export const address = (path) => document.body.dataset.root + path;

export async function ask(url, body) {
  const headers = { Accept: "application/json", "X-CSRF-Token": document.body.dataset.csrf ?? "" };
  let response;
  try {
    response = await fetch(url, { method: body ? "POST" : "GET", body, headers });
  } catch {
    throw new Error("The server cannot be reached. Check the connection and try again.");
  }
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  const usual = response.status === 413 ? "That file is too large." : "The server is busy. Try again.";
  throw new Error(answer.message ?? usual);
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
