// Sentences in the page's language. docs/translations.md gives the rules.

const phrases = JSON.parse(document.querySelector("#phrases").textContent);
const plurals = new Intl.PluralRules(document.documentElement.lang);

// In a sentence that runs right to left, a word of another script must keep its own order.
const isolated = (value) => (document.dir === "rtl" && typeof value === "string" ? `\u2068${value}\u2069` : value);
const fill = (wording, values) => wording.replace(/\{(\w+)\}/g, (place, name) => isolated(values[name]) ?? place);

export const _ = (english, values = {}) => fill(phrases[english] ?? english, values);

export function ngettext(one, many, count, values = {}) {
  const wording = phrases[one]?.[plurals.select(count)] ?? (count === 1 ? one : many);
  return fill(wording, { count, ...values });
}
