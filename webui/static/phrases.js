// Sentences in the page's language. docs/translations.md gives the rules.

const phrases = JSON.parse(document.querySelector("#phrases").textContent);
const plurals = new Intl.PluralRules(document.documentElement.lang);

const fill = (wording, values) => wording.replace(/\{(\w+)\}/g, (place, name) => values[name] ?? place);

export const _ = (english, values = {}) => fill(phrases[english] ?? english, values);

export function ngettext(one, many, count, values = {}) {
  const wording = phrases[one]?.[plurals.select(count)] ?? (count === 1 ? one : many);
  return fill(wording, { count, ...values });
}
