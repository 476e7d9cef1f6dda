/** What the reading of a chain has found so far. It outlives a refusal, so that a report can show how far it got. */
import { show } from "../../failure";

export type Finding = readonly [item: string, value: string | number, source: string];

const HEADLINES = ["today", "spot", "style", "rate"];

export const showPercent = (value: number): string => `${show(100 * value, 3)}%`;

export class Findings {
  /** Whoever knows today's date can name an expiry by its own. */
  showExpiry = (expiry: number): string => `${show(365 * expiry, 4)} days`;

  private readonly facts = new Map<string, Finding>(
    HEADLINES.map((item) => [item, [item, "unknown", "The reading stopped before it"]]),
  );
  private readonly droppedQuotes = new Map<string, number>();
  private readonly droppedExpiries = new Map<number, string>();
  private readonly keptExpiries = new Map<number, string>();
  private readonly doubts: Finding[] = [];

  /** A later finding replaces an earlier one of the same item. */
  state(...finding: Finding): void {
    this.facts.set(finding[0], finding);
  }

  dropQuotes(count: number, reason: string): void {
    if (count > 0) this.droppedQuotes.set(reason, (this.droppedQuotes.get(reason) ?? 0) + count);
  }

  /** The first reason stands. */
  dropExpiry(expiry: number, reason: string): void {
    if (!this.droppedExpiries.has(expiry)) this.droppedExpiries.set(expiry, reason);
  }

  keepExpiry(expiry: number, detail: string): void {
    this.keptExpiries.set(expiry, detail);
  }

  doubt(topic: string, detail: string): void {
    this.doubts.push(["doubt", topic, detail]);
  }

  list(): Finding[] {
    const inOrder = (item: string, expiries: ReadonlyMap<number, string>): Finding[] =>
      [...expiries].sort(([a], [b]) => a - b).map(([expiry, text]) => [item, this.showExpiry(expiry), text]);
    return [
      ...this.facts.values(),
      ...[...this.droppedQuotes].map(([reason, count]): Finding => ["quotes dropped", count, reason]),
      ...inOrder("expiry dropped", this.droppedExpiries),
      ...this.doubts,
      ...inOrder("expiry", this.keptExpiries),
    ];
  }
}
