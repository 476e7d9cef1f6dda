/** The named options of one call. A value is read when it is asked for, so the others are ignored. */
import { LRUCache } from "lru-cache";
import { InputError } from "../../src/failure";
import type { Today } from "../cells/time";
import type { Block } from "../cells/values";
import { isSingle } from "../tables/block";
import { type Entry, readEntries, type Source } from "./entries";
import type { OptionName, OptionValue } from "./table";
import { readValue, type Value } from "./values";

/** One option as one argument gives it, perhaps more than once. Its value is read once for each `today`. */
class Given {
  private known: { readonly today: Today; readonly value: Value } | null = null;

  constructor(readonly entries: Entry[]) {}

  get holdsTimes(): boolean {
    const { kind } = this.entries[0].option;
    return kind === "time" || kind === "times" || kind === "span";
  }

  value(today: Today): Value {
    if (this.known === null || this.known.today !== today) this.known = { today, value: this.agreed(today) };
    return this.known.value;
  }

  private agreed(today: Today): Value {
    const values = this.entries
      .map(({ cells, option }) => readValue(cells, option, today))
      .filter((value) => value !== undefined);
    if (values.every((value) => value === values[0] || String(value) === String(values[0]))) return values[0];
    const { source, option } = this.entries[0];
    throw new InputError(`${source} gives ${option.name} twice, with different values. Keep one.`);
  }
}

export class Options {
  constructor(private readonly given: ReadonlyMap<OptionName, Given>) {}

  /** undefined for the default. */
  get<Name extends OptionName>(name: Name): OptionValue<Name> | undefined {
    const given = this.given.get(name);
    return given?.value(given.holdsTimes ? this.get("today") : undefined) as OptionValue<Name> | undefined;
  }

  /** The argument that names the option, if either does. */
  sourceOf(name: OptionName): Source | undefined {
    return this.given.get(name)?.entries[0].source;
  }

  /** These options under `terms`, which win. */
  under(terms: Options): Options {
    if (terms.given.size === 0) return this;
    return this.given.size === 0 ? terms : new Options(new Map([...this.given, ...terms.given]));
  }
}

const NO_OPTIONS = new Options(new Map());

function textCache(): LRUCache<string, Options> {
  return new LRUCache({ max: 200, maxSize: 200_000, sizeCalculation: (_, text) => text.length + 1 });
}

const byText = { settings: textCache(), terms: textCache() };

function toOptions(entries: readonly Entry[]): Options {
  const byName = new Map<OptionName, Given>();
  for (const entry of entries) {
    const earlier = byName.get(entry.option.name);
    if (earlier) earlier.entries.push(entry);
    else byName.set(entry.option.name, new Given([entry]));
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
