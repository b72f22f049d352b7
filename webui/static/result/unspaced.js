// A sentence with no spaces is checked as one word. Here it is parted, so that each can be pressed.

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const LONGEST_WORD = 4; // letters: up to here it is a word to learn, whatever a dictionary makes of it

// The result with such words split. Each word gets `source`: its place among the checked words,
// and for a part the letters that it spans.
export function inWords(result) {
  const parts = result.words.map((word, at) => cutsOf(word, result.language).map((span) => partOf(word, at, span)));
  const before = parts.map((_, at) => parts.slice(0, at).flat().length);
  const prosody = (result.prosody ?? []).map((one) => {
    const own = parts[one.word];
    const at = one.syllable == null ? own.length - 1 : Math.max(own.findLastIndex((part) => part.firstSyllable <= one.syllable), 0);
    return { ...one, word: before[one.word] + at, syllable: one.syllable == null ? null : one.syllable - own[at].firstSyllable };
  });
  const extra = (result.extra ?? []).map((one) => (one.after < 0 ? one : { ...one, after: before[one.after] + parts[one.after].length - 1 }));
  return { ...result, words: parts.flat(), prosody, extra };
}

// [from, to] letters of each part. No cut falls inside a reading or a syllable.
function cutsOf(word, language) {
  const cuts = [0];
  if (Intl.Segmenter && word.letters.length > LONGEST_WORD && UNSPACED.test(word.text)) {
    const offsets = word.letters.map((_, at) => word.letters.slice(0, at).reduce((sum, { text }) => sum + text.length, 0));
    for (const { index, isWordLike } of new Intl.Segmenter(language.slice(0, 2) || undefined, { granularity: "word" }).segment(word.text)) {
      const at = offsets.indexOf(index);
      const [earlier, later] = [phonesIn(word, cuts.at(-1), at), phonesIn(word, at)];
      if (!isWordLike || at <= 0 || !earlier.length || !later.length || earlier.at(-1) >= later[0]) continue;
      const isInside = (word.ruby ?? []).some(({ start, end }) => start < at && at < end) || (word.syllables ?? []).some(({ phones }) => phones[0] < later[0] && later[0] <= phones.at(-1));
      if (!isInside) cuts.push(at);
    }
  }
  return cuts.map((from, at) => [from, cuts[at + 1] ?? word.letters.length]);
}

const phonesIn = (word, from, to) => word.letters.slice(from, to).flatMap(({ phones }) => phones).sort((a, b) => a - b);

function partOf(word, at, [from, to]) {
  if (to - from === word.letters.length) return { ...word, firstSyllable: 0, source: { word: at } };
  const own = phonesIn(word, from, to);
  const [first, last] = [own[0], own.at(-1)];
  const moved = (one) => ({ ...one, phones: one.phones.map((phone) => phone - first) });
  const phones = word.phones.slice(first, last + 1);
  const letters = word.letters.slice(from, to).map(moved);
  const syllables = word.syllables ?? [];
  return {
    ...word,
    source: { word: at, from, to },
    text: letters.map(({ text }) => text).join(""),
    score: Math.round(phones.reduce((sum, { score }) => sum + score, 0) / phones.length),
    start: phones[0].start,
    end: phones.at(-1).end,
    phones,
    letters,
    firstSyllable: syllables.filter((one) => one.phones[0] < first).length,
    syllables: syllables.filter((one) => own.includes(one.phones[0])).map(moved),
    added: word.added.filter(({ after }) => own.includes(Math.max(after, 0))).map((one) => ({ ...one, after: one.after - first })),
    ruby: word.ruby?.filter(({ start }) => from <= start && start < to).map((one) => ({ ...one, start: one.start - from, end: one.end - from })),
  };
}
