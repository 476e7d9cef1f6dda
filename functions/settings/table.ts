/** Every named option, declared once. This drives their parsing, the pane's form and docs/settings.md. */
import type { Today } from "../cells/time";
import { CHAIN_OPTIONS } from "./declared/chain";
import { CONTRACT_OPTIONS } from "./declared/contract";
import { MARKET_OPTIONS } from "./declared/market";
import type { NamedOption } from "./declared/named-option";
import { SOLVER_OPTIONS } from "./declared/solver";

const DECLARED = [...MARKET_OPTIONS, ...CONTRACT_OPTIONS, ...CHAIN_OPTIONS, ...SOLVER_OPTIONS] as const;

type Declared = (typeof DECLARED)[number];
export type OptionName = Declared["name"];

type ValueOf<Option> = Option extends { kind: "text" }
  ? string
  : Option extends { kind: "date" }
    ? NonNullable<Today>
    : Option extends { kind: "word"; values: readonly (infer Word)[] }
      ? Word
      : Option extends { kind: "times"; values: readonly (infer Word)[] }
        ? Word | readonly number[]
        : number;

/** A word as it is declared, a number, a date's serial number, or times in years from today. */
export type OptionValue<Name extends OptionName> = ValueOf<Extract<Declared, { name: Name }>>;

export const NAMED_OPTIONS: readonly (NamedOption & { readonly name: OptionName })[] = DECLARED;
