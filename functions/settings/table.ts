/** Every named option, declared once. This drives their parsing, the pane's form and docs/settings.md. */
import type { Today } from "../cells/time";
import type { InputCell } from "../cells/values";
import { CHAIN_OPTIONS } from "./declared/chain";
import { CONTRACT_OPTIONS } from "./declared/contract";
import { DELTA_OPTIONS } from "./declared/delta";
import { MARKET_OPTIONS } from "./declared/market";
import type { NamedOption } from "./declared/named-option";
import { SOLVER_OPTIONS } from "./declared/solver";

const DECLARED = [
  ...MARKET_OPTIONS,
  ...CONTRACT_OPTIONS,
  ...CHAIN_OPTIONS,
  ...DELTA_OPTIONS,
  ...SOLVER_OPTIONS,
] as const;

type Declared = (typeof DECLARED)[number];
export type OptionName = Declared["name"];

/** What each kind is read as, where that is no number. */
interface Kinds<Word> {
  word: Word;
  text: string;
  date: NonNullable<Today>;
  times: Word | readonly number[];
  span: readonly number[];
  levels: readonly InputCell[];
}

type WordOf<Option> = Option extends { values: readonly (infer Word)[] } ? Word : never;
type ValueOf<Option extends Declared> = Option extends { kind: infer Kind extends keyof Kinds<never> }
  ? Kinds<WordOf<Option>>[Kind]
  : number;

/** A word as it is declared, a number, a date's serial number, or times in years from today. */
export type OptionValue<Name extends OptionName> = ValueOf<Extract<Declared, { name: Name }>>;

export const NAMED_OPTIONS: readonly (NamedOption & { readonly name: OptionName })[] = DECLARED;
