/** Column headings, which quote lists and chains word in the same many ways. */
import type { InputCell } from "../../cells/values";

const LONGEST_HEADING = 80;

/** A heading's words, in lower case and without accents. Nothing depends on letter case. */
export function wordsOf(cell: InputCell): string[] {
  if (typeof cell !== "string" || cell.length > LONGEST_HEADING) return [];
  const plain = cell.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[\p{L}\d]+/gu) ?? [];
}

/** A heading's words, joined: what its patterns are matched against. */
export const headingKey = (cell: InputCell): string => wordsOf(cell).join("");

const IMPLIED_VOL =
  "(iv|ivol|ivm|sigma|volatility|volatilitat|volatilite|volatilidad|vola|imp(l|lied|lizite)?vol(a|s|atility|atilities|atilitat)?)";
const END = "(exp|expn|expiry|expiries|expire|expires|expiration|maturity|maturities)";

/** Each is matched against a `headingKey`. */
export const HEADINGS = {
  strike:
    /^(k|x|strikes?|strk|exercise|(strike|strk|exercise|exer)(price|pric|px|prc|level)|basispreis|ausubungspreis|prixdexercice|preciodeejercicio|uitoefenprijs|行权价)$/,
  expiry: new RegExp(
    `^(${END}(date|dt|day|month|time|timestamp|datetime)?|exdate|xprydt|(lasttradedateor)?contractmonth|tenor|term|verfall(s?tag|s?datum)?|falligkeit|echeance|vencimi?ento|scadenza|到期日)$`,
  ),
  years: new RegExp(
    `^(t|tau|tte|ttm|years?|yearfrac(tion)?|(t|time|tenor|term|${END})(in)?(years?|yrs?|y)|(time|years)to${END}(in)?(years)?)$`,
  ),
  days: new RegExp(
    `^(dte|dtm|days|daysleft|days(to|until)${END}|(t|time|tenor|term|(timeto)?${END})(in)?days)$`,
  ),
  months: new RegExp(`^(months|monthsto${END}|(t|time|tenor|term|${END})(in)?months)$`),
  vol: new RegExp(`^(mid|mark|market|mkt|black|bs)?${IMPLIED_VOL}(mid|pct|percent)?$|^implied$`),
  bidVol: new RegExp(`^(bid${IMPLIED_VOL}|${IMPLIED_VOL}bid)$`),
  askVol: new RegExp(`^((ask|offer)${IMPLIED_VOL}|${IMPLIED_VOL}(ask|offer))$`),
  forward: /^(forwards?|fwd|futures?)(price|px|level)?$/,
};

/** Of the headings for years, those that say so. "T" and "TTM" are also used for days. */
export const NAMES_YEARS = /year|yrs?$|(time|tenor|term|expiry|maturity|^t)y$/;

/** The name of the first pattern that the heading matches. */
export function meaningOf<Name extends string>(
  key: string,
  patterns: Readonly<Record<Name, RegExp>>,
): Name | null {
  return (Object.keys(patterns) as Name[]).find((name) => patterns[name].test(key)) ?? null;
}
