/** What is in the pane's forms. It is kept in the workbook, out of sight, so that it comes back with it. */
import type { Input } from "../inputs/field";
import { type Inputs, isFieldKey } from "../inputs/fields";
import { messageOf } from "../text";
import { readHidden } from "../workbook/read";
import { betweenSteps, EditingError } from "../workbook/session";
import { writeHidden } from "../workbook/write";

/** Saved workbooks depend on the key, and on the keys of the inputs. */
const KEY = "strikegrid.forms";

/** An older Excel clears Undo at each write, so a burst of typing is written once. */
const PAUSE_MS = 800;

/** What the user has chosen about one market. None of it carries over to another. */
export interface Choices {
  /** The market's `id`. */
  readonly market: string;
  readonly left?: boolean;
  readonly overrides?: Partial<Inputs>;
  /** A valuation date that is not the market's, and that the user chose to keep. */
  readonly keptDate?: number;
}

export interface Forms {
  /** The inputs that the user has touched. */
  readonly typed: Partial<Inputs>;
  readonly choices?: Choices;
}

export interface KeptForms extends Forms {
  readonly isLoaded: boolean;
  /** Why the workbook does not have them. */
  readonly fault?: string;
}

function soundInputs(record: unknown): Partial<Inputs> {
  const isInput = (input: Input | null): boolean =>
    typeof input?.text === "string" && ["string", "undefined"].includes(typeof input.link);
  return Object.fromEntries(
    Object.entries(record ?? {})
      .filter(([key, input]) => isFieldKey(key) && isInput(input))
      .map(([key, { text, link }]) => [key, link ? { text, link } : { text }]),
  );
}

/** Whatever this release has no use for is left out. */
export function parseForms(text: string): Forms {
  const { typed, choices } = JSON.parse(text) as Forms;
  return {
    typed: soundInputs(typed),
    ...(choices && { choices: { ...choices, overrides: soundInputs(choices.overrides) } }),
  };
}

/** A file is too large to keep, so what was typed about one goes with it. */
export function serializeForms({ typed, choices }: Forms): string {
  const kept = Object.entries(typed).filter(
    ([key]) => !typed.quotes?.file || !/^(quotes|chain|fx)/.test(key),
  );
  return JSON.stringify({ typed: Object.fromEntries(kept), choices });
}

let forms: KeptForms = { typed: {}, isLoaded: false };
let written = serializeForms(forms);
let timer: ReturnType<typeof setTimeout> | undefined;
const listeners = new Set<() => void>();

function set(change: Partial<KeptForms>): void {
  forms = { ...forms, ...change };
  for (const listener of listeners) listener();
}

export function currentForms(): KeptForms {
  return forms;
}

export function onFormsChanged(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export async function loadForms(): Promise<void> {
  try {
    const text = await readHidden(KEY);
    set({ ...(text && parseForms(text)), isLoaded: true });
    written = serializeForms(forms);
  } catch (error) {
    if (error instanceof EditingError) setTimeout(loadForms, PAUSE_MS);
    else
      set({
        isLoaded: true,
        fault: `The forms that this workbook kept could not be read. ${messageOf(error)}`,
      });
  }
}

function keepSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(() => void betweenSteps(keepForms), PAUSE_MS);
}

/** Writes the forms now, if they have changed. It never rejects. */
export async function keepForms(): Promise<void> {
  const text = serializeForms(forms);
  if (text === written) return;
  try {
    await writeHidden(KEY, text);
    written = text;
    if (forms.fault) set({ fault: undefined });
  } catch (error) {
    if (error instanceof EditingError) keepSoon();
    else set({ fault: `What you type here is not being kept with the workbook. ${messageOf(error)}` });
  }
}

export function changeForms(change: (forms: Forms) => Partial<Forms>): void {
  set(change(forms));
  keepSoon();
}

/** These inputs go back to their starts. */
export function forget(keys: readonly string[]): void {
  changeForms(({ typed }) => ({
    typed: Object.fromEntries(Object.entries(typed).filter(([key]) => !keys.includes(key))),
  }));
}
