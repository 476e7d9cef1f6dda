/** Reads one of a fixed list of words, and offers the nearest for a slip of the keys. */
import { distance } from "fastest-levenshtein";
import { InputError } from "../../src/failure";
import type { InputCell } from "./values";
import { describe, keyOf, refuseError } from "./cell";

/** Longer text is no slip for any word, and would be slow to compare. */
const LONGEST_WORD = 40;

/** ` Did you mean "put"?`, for a word with a slip in four letters at most, one cut short, or one out of order. */
export function suggestion(text: string, words: readonly string[]): string {
  const key = keyOf(text).slice(0, LONGEST_WORD);
  const letters = (word: string): string => [...word].sort().join("");
  const slips = words.map(keyOf).map((word) => {
    const count = distance(key, word);
    const isAkin = (key.length > 2 && word.startsWith(key)) || letters(word) === letters(key);
    return isAkin || count <= Math.max(word.length > 2 ? 1 : 0, word.length / 4) ? count : Infinity;
  });
  const least = Math.min(...slips);
  return least < Infinity ? ` Did you mean "${words[slips.indexOf(least)]}"?` : "";
}

/** "a, b or c" */
export function listWords(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

export function findWord<Word extends string>(
  text: string,
  words: readonly Word[],
  synonyms: Readonly<Record<string, Word>> = {},
): Word | undefined {
  if (words.includes(text as Word)) return text as Word;
  const key = keyOf(text);
  return (
    words.find((word) => keyOf(word) === key) ??
    Object.entries(synonyms).find(([synonym]) => keyOf(synonym) === key)?.[1]
  );
}

export function readWord<Word extends string>(
  cell: InputCell,
  name: string,
  words: readonly Word[],
  synonyms?: Readonly<Record<string, Word>>,
): Word {
  const word = typeof cell === "string" ? findWord(cell, words, synonyms) : undefined;
  if (word !== undefined) return word;
  refuseError(cell, name);
  const hint = typeof cell === "string" ? suggestion(cell, words) : "";
  throw new InputError(`${name} is ${describe(cell)}, but must be ${listWords(words)}.${hint}`);
}
