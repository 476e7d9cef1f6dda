/** The `type` argument: words in any order, joined by spaces, hyphens or underscores. */
import { LRUCache } from "lru-cache";
import type { OptionTerms } from "../../src/contracts/terms";
import { InputError } from "../../src/failure";
import type { InputCell } from "../cells/values";
import { cleanText, describe, isBlankOrZero, refuseError } from "../cells/cell";
import { suggestion } from "../cells/word";

export interface BarrierType {
  /** A one-touch knocks in, and a no-touch knocks out. */
  readonly knock: "in" | "out";
  readonly direction: "down" | "up" | "double";
}

export interface OptionType {
  readonly payoff: OptionTerms["payoff"];
  /** A touch or an autocall has no side, and reads "call". */
  readonly side: "call" | "put";
  readonly exercise: "european" | "american" | "bermudan";
  /** null for an autocall, whose barrier may be left out. */
  readonly barrier: BarrierType | null;
  /** Set for a touch that pays the underlying. */
  readonly paysAsset?: true;
}

export function isLookback({ payoff }: OptionType): boolean {
  return payoff === "lookback" || payoff === "floating lookback";
}

export function needsStrike({ payoff }: OptionType): boolean {
  return payoff !== "touch" && payoff !== "floating lookback";
}

interface Parts {
  side?: OptionType["side"];
  exercise?: OptionType["exercise"];
  payoff?: "vanilla" | "cash-or-nothing" | "asset-or-nothing";
  /** "digital" leaves open whether cash or the asset is paid. */
  digital?: "digital";
  direction?: BarrierType["direction"];
  trigger?: "in" | "out" | "one-touch" | "no-touch";
  family?: "asian" | "lookback" | "autocall";
  strike?: "fixed" | "floating";
}

/** Each phrase, without its separators, and what it says. */
const PHRASES = new Map<string, Parts>(
  Object.entries({
    call: { side: "call" },
    c: { side: "call" },
    put: { side: "put" },
    p: { side: "put" },
    european: { exercise: "european" },
    american: { exercise: "american" },
    bermudan: { exercise: "bermudan" },
    vanilla: { payoff: "vanilla" },
    digital: { digital: "digital" },
    binary: { digital: "digital" },
    cashornothing: { payoff: "cash-or-nothing" },
    assetornothing: { payoff: "asset-or-nothing" },
    down: { direction: "down" },
    up: { direction: "up" },
    double: { direction: "double" },
    in: { trigger: "in" },
    out: { trigger: "out" },
    knockin: { trigger: "in" },
    knockout: { trigger: "out" },
    onetouch: { trigger: "one-touch" },
    notouch: { trigger: "no-touch" },
    asian: { family: "asian" },
    arithmeticasian: { family: "asian" },
    lookback: { family: "lookback" },
    fixed: { strike: "fixed" },
    fixedstrike: { strike: "fixed" },
    floating: { strike: "floating" },
    floatingstrike: { strike: "floating" },
    autocall: { family: "autocall" },
    autocallable: { family: "autocall" },
    phoenix: { family: "autocall" },
    reverseconvertible: { family: "autocall" },
    barrierreverseconvertible: { family: "autocall" },
    note: {},
    and: {},
    option: {},
  } satisfies Record<string, Parts>),
);

const WORDS = (
  "call put european american bermudan vanilla digital binary cash-or-nothing asset-or-nothing down up double " +
  "down-and-out down-and-in up-and-out up-and-in knock-out knock-in one-touch no-touch " +
  "asian lookback floating autocall autocallable phoenix"
).split(" ");

const PLURALS: Record<keyof Parts, string> = {
  side: "sides",
  exercise: "exercise styles",
  payoff: "payoffs",
  digital: "payoffs",
  direction: "barrier directions",
  trigger: "kinds of barrier",
  family: "kinds of contract",
  strike: "kinds of strike",
};

const LONGEST_TYPE = 200;
const LONGEST_PHRASE = 3;

function refuse(text: string, fault: string): never {
  throw new InputError(`type ${describe(text)} ${fault}`);
}

function readParts(text: string): Parts {
  const clean = cleanText(text).toLowerCase();
  if (clean.length > LONGEST_TYPE) refuse(text, `is too long to be a type such as "american put".`);
  const words = clean.split(/[ _&-]+/).filter((word) => word !== "");
  const parts: Record<string, string> = {};
  for (let start = 0, length = 0; start < words.length; start += length) {
    const phraseOf = (count: number): Parts | undefined =>
      PHRASES.get(words.slice(start, start + count).join(""));
    for (length = LONGEST_PHRASE; length > 0 && !phraseOf(length);) length--;
    if (length === 0) {
      const hint =
        suggestion(words[start], WORDS) || ` Use words such as "american put" or "down-and-out call".`;
      refuse(text, `has the unknown word ${describe(words[start])}.${hint}`);
    }
    for (const [part, value] of Object.entries(phraseOf(length) ?? {})) {
      if ((parts[part] ??= value) === value) continue;
      refuse(text, `names two ${PLURALS[part as keyof Parts]}, ${parts[part]} and ${value}. Keep one.`);
    }
  }
  return parts;
}

function touchType(text: string, { side, exercise, payoff, direction, trigger }: Parts): OptionType {
  if (!direction) refuse(text, `does not say where the barrier is. Add "up", "down" or "double".`);
  if (side) refuse(text, `gives a touch a side. A touch pays a fixed amount: remove "${side}".`);
  if (payoff === "vanilla") refuse(text, "names two payoffs, vanilla and touch. Keep one.");
  if (exercise && exercise !== "european") {
    refuse(
      text,
      `gives a touch early exercise. Remove "${exercise}"; to be paid at the hit, add "paid=hit" to the terms.`,
    );
  }
  const knock = trigger === "one-touch" ? "in" : "out";
  const touch = {
    payoff: "touch",
    side: "call",
    exercise: "european",
    barrier: { knock, direction },
  } as const;
  return payoff === "asset-or-nothing" ? { ...touch, paysAsset: true } : touch;
}

const FAMILY_NAMES = { asian: "an Asian", lookback: "a lookback", autocall: "an autocall" };

function pathType(text: string, family: keyof typeof FAMILY_NAMES, parts: Parts): OptionType {
  const { side, exercise = "european", payoff = parts.digital, direction, trigger, strike } = parts;
  const name = FAMILY_NAMES[family];
  if (exercise !== "european") {
    refuse(text, `gives ${name} early exercise, which is not offered. Remove "${exercise}".`);
  }
  if (payoff && payoff !== "vanilla") refuse(text, `names two payoffs, ${payoff} and ${family}. Keep one.`);
  if (direction ?? trigger) {
    const mend =
      family === "autocall" ? "Its knock-in level goes in barrier: remove" : "That is not offered: remove";
    refuse(text, `gives ${name} the words of a barrier. ${mend} them.`);
  }
  if (family === "autocall" && side)
    refuse(text, `gives an autocall a side. It is a note: remove "${side}".`);
  if (family !== "autocall" && !side) refuse(text, `has no side. Add "call" or "put".`);
  return {
    payoff: strike === "floating" ? "floating lookback" : family,
    side: side ?? "call",
    exercise,
    barrier: null,
  };
}

function parseType(text: string): OptionType {
  const parts = readParts(text);
  const { side, exercise = "european", payoff, digital, direction, trigger } = parts;
  if (parts.strike === "floating" && parts.family !== "lookback") {
    refuse(
      text,
      `has a floating strike, which is offered for a lookback only, as in "floating lookback call".`,
    );
  }
  if (parts.family) return pathType(text, parts.family, parts);
  if (parts.strike) refuse(text, `says "fixed" of what is no lookback. Add "lookback", or remove it.`);
  if (trigger === "one-touch" || trigger === "no-touch") return touchType(text, parts);
  if (direction && !trigger) {
    refuse(
      text,
      `does not say what the barrier does. Add "knock-out", "knock-in", "one-touch" or "no-touch".`,
    );
  }
  if (trigger && !direction) refuse(text, `does not say where the barrier is. Add "up", "down" or "double".`);
  if (!side) refuse(text, `has no side. Add "call" or "put".`);
  if (digital && payoff === "vanilla") refuse(text, "names two payoffs, vanilla and digital. Keep one.");
  return {
    payoff: payoff ?? (digital ? "cash-or-nothing" : "vanilla"),
    side,
    exercise,
    barrier: direction && trigger ? { knock: trigger, direction } : null,
  };
}

const types = new LRUCache<string, OptionType>({
  max: 500,
  maxSize: 100_000,
  sizeCalculation: (_, text) => text.length,
});

/** null for a blank. */
export function readType(cell: InputCell): OptionType | null {
  const known = typeof cell === "string" && types.get(cell);
  if (known) return known;
  if (isBlankOrZero(cell)) return null;
  refuseError(cell, "type");
  if (typeof cell !== "string") {
    throw new InputError(`type is ${describe(cell)}, but must be words such as "american put".`);
  }
  const type = parseType(cell);
  types.set(cell, type);
  return type;
}
