// Cuts and joins the server's recordings, which are all mono 16-bit WAV at one rate.

const RATE = 16000;
const HEADER = 44; // bytes
const MARGIN = 0.03; // seconds either side of a sound
const GAP = 0.35;
const FADE = 80; // samples, so that a cut does not click

// Joins {recording, start, end} parts; with no times, the whole recording. In `timeline`, each
// part has `at` and `until` in the joined recording, and `from` in its own.
export async function splice(parts) {
  const cuts = await Promise.all(parts.map(cut));
  const pieces = [];
  let at = 0;
  const timeline = cuts.map(({ samples, from }, index) => {
    if (index) {
      pieces.push(new Int16Array(GAP * RATE));
      at += GAP;
    }
    pieces.push(samples);
    return { ...parts[index], from, at, until: (at += samples.length / RATE) };
  });
  return { blob: wav(pieces), timeline };
}

async function cut({ recording, start = 0, end = Infinity }) {
  const all = new Int16Array(await (await recording).arrayBuffer(), HEADER);
  const from = Math.max(start - MARGIN, 0);
  const samples = all.slice(Math.round(from * RATE), Math.round((end + MARGIN) * RATE));
  for (let at = 0; at < Math.min(FADE, samples.length); at++) {
    samples[at] *= at / FADE;
    samples[samples.length - 1 - at] *= at / FADE;
  }
  return { samples, from };
}

export function wav(pieces) {
  const size = pieces.reduce((sum, piece) => sum + piece.byteLength, 0);
  const monoPcm = new Uint16Array([1, 1]);
  const sixteenBits = new Uint16Array([2, 16]);
  const words = (...numbers) => new Uint32Array(numbers);
  const header = ["RIFF", words(size + 36), "WAVEfmt ", words(16), monoPcm, words(RATE, 2 * RATE), sixteenBits, "data", words(size)];
  return new Blob([...header, ...pieces], { type: "audio/wav" });
}
