/** The named options of one call. A value is read when it is asked for, so the others are ignored. */
import { LRUCache } from "lru-cache";
import { InputError } from "../../src/failure";
import type { Block } from "../cells";
import { isSingle } from "../read/cell";
import { type Entry, readEntries, type Source } from "./entries";
import type { OptionName, OptionValue } from "./table";
import { readValue, type Value } from "./values";

export class Options {
  private readonly values = new Map<OptionName, Value>();

  constructor(private readonly entries: ReadonlyMap<OptionName, readonly Entry[]>) {}

  /** undefined for the default. */
  get<Name extends OptionName>(name: Name): OptionValue<Name> | undefined {
    const entries = this.entries.get(name);
    if (!entries) return undefined;
    if (!this.values.has(name)) this.values.set(name, this.agreedValue(entries));
    return this.values.get(name) as OptionValue<Name> | undefined;
  }

  /** The argument that names the option, if either does. */
  sourceOf(name: OptionName): Source | undefined {
    return this.entries.get(name)?.[0].source;
  }

  /** These options under `terms`, which win. */
  under(terms: Options): Options {
    if (terms.entries.size === 0) return this;
    return this.entries.size === 0 ? terms : new Options(new Map([...this.entries, ...terms.entries]));
  }

  private agreedValue(entries: readonly Entry[]): Value {
    const today = (): number | undefined => this.get("today");
    const given = entries
      .map(({ cells, option }) => readValue(cells, option, today))
      .filter((value) => value !== undefined);
    if (given.every((value) => value === given[0] || String(value) === String(given[0]))) return given[0];
    const { source, option } = entries[0];
    throw new InputError(`${source} gives ${option.name} twice, with different values. Keep one.`);
  }
}

const NO_OPTIONS = new Options(new Map());

function textCache(): LRUCache<string, Options> {
  return new LRUCache({ max: 200, maxSize: 200_000, sizeCalculation: (_, text) => text.length + 1 });
}

const byText = { settings: textCache(), terms: textCache() };

function toOptions(entries: readonly Entry[]): Options {
  const byName = new Map<OptionName, Entry[]>();
  for (const entry of entries) {
    const earlier = byName.get(entry.option.name);
    if (earlier) earlier.push(entry);
    else byName.set(entry.option.name, [entry]);
  }
  return byName.size === 0 ? NO_OPTIONS : new Options(byName);
}

/** The options of one argument. */
export function optionsIn(block: Block | null, source: Source): Options {
  if (block === null) return NO_OPTIONS;
  const text = block[0][0];
  if (!isSingle(block) || typeof text !== "string") return toOptions(readEntries(block, source));
  let options = byText[source].get(text);
  if (!options) byText[source].set(text, (options = toOptions(readEntries(block, source))));
  return options;
}

export function readOptions(settings: Block | null, terms: Block | null = null): Options {
  return optionsIn(settings, "settings").under(optionsIn(terms, "terms"));
}
