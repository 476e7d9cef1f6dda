/**
 * What only some builds of Excel do. They are off unless the page's address asks for them, as in
 * `?quirks=blanks-as-0,german` or `?quirks=all`, because a saved workbook must keep its values.
 */

export const QUIRKS = [
  /** A function gets 0 for a blank cell. */
  "blanks-as-0",
  /** A formula that leaves a required argument empty is refused. */
  "required-arguments",
  /** An add-in reads errors in German, and the formula of a name in German R1C1 notation. */
  "german",
  /** The oldest requirement sets that the manifest allows. What an add-in writes clears Undo. */
  "excelapi-1.12",
  /** Office 2021's build, where one error in a spill fails the whole of it. "all" leaves it out. */
  "excel2021",
  /** An add-in is told that calculation is manual, though cells still calculate. "all" leaves it out. */
  "manual",
] as const;

export type Quirks = ReadonlySet<(typeof QUIRKS)[number]>;

export function readQuirks(list: string | null): Quirks {
  const asked =
    list === "all"
      ? QUIRKS.filter((quirk) => quirk !== "excel2021" && quirk !== "manual")
      : (list?.split(",").filter(Boolean) ?? []);
  return new Set(
    asked.map((name) => {
      const quirk = QUIRKS.find((known) => known === name);
      if (quirk) return quirk;
      throw new Error(`There is no quirk "${name}". Use "all", or some of ${QUIRKS.join(", ")}.`);
    }),
  );
}

/** In the order of ERROR.TYPE, each with its German name. */
export const ERRORS: Readonly<Record<string, string>> = {
  "#NULL!": "#NULL!",
  "#DIV/0!": "#DIV/0!",
  "#VALUE!": "#WERT!",
  "#REF!": "#BEZUG!",
  "#NAME?": "#NAME?",
  "#NUM!": "#ZAHL!",
  "#N/A": "#NV",
  "#GETTING_DATA": "#DATEN_ABRUFEN",
  "#SPILL!": "#ÜBERLAUF!",
};

export function inGermanR1C1(formula: string): string {
  const column = (letters: string): number =>
    [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return formula
    .replace(/\$([A-Z]+)\$(\d+)/g, (_, letters: string, row: string) => `Z${row}S${column(letters)}`)
    .replaceAll("#REF!", ERRORS["#REF!"]);
}
