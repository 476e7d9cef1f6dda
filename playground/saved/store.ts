/** Keeps the workbook in the browser's storage. It never writes over anything that it has not read. */

export const STORAGE_KEY = "strikegrid.workbook";

/** `foreign` is a stored workbook that this page did not open: one that it can't read, or another tab's. */
export type SaveOutcome = "saved" | "foreign" | "refused";

export class Store {
  /** What this page knows to be stored, and so may replace. */
  private known: string | null = null;

  /** Getting the storage throws in a browser that has it turned off. */
  constructor(private readonly storage: () => Storage) {}

  read(): string | null {
    try {
      return this.storage().getItem(STORAGE_KEY);
    } catch {
      return null;
    }
  }

  /** Allows `text` to be replaced, because it was opened or because the user gave it up. */
  adopt(text: string | null): void {
    this.known = text;
  }

  /** null forgets the workbook. */
  save(text: string | null): SaveOutcome {
    const stored = this.read();
    if (stored !== null && stored !== this.known) return "foreign";
    try {
      if (text === null) this.storage().removeItem(STORAGE_KEY);
      else this.storage().setItem(STORAGE_KEY, text);
    } catch {
      return "refused";
    }
    this.known = text;
    return "saved";
  }
}
