/**
 * Office.js's way of working, as strictly as Excel has it: calls wait in a queue until `sync`, and a
 * property can be read only after it was loaded and synced.
 */
import type { Worksheet } from "@univerjs/core";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";
import type { Quirks } from "./quirks";
import { UndoStep } from "./undo";

/** Excel on the web takes no larger request, and sends no larger response. */
const MOST_BYTES = 5_000_000;
/** Roughly what one queued call adds to a request, apart from its data. */
const CALL_BYTES = 100;

const bytesOf = (data: unknown): number => new TextEncoder().encode(JSON.stringify(data)).length;

export interface Host {
  readonly spreadsheet: Spreadsheet;
  readonly protectedSheets: WeakSet<Worksheet>;
  readonly quirks: Quirks;
  /** The add-in page's own Error, so that `instanceof` works there. */
  readonly Error: ErrorConstructor;
}

export class Batch {
  private queue: (() => void)[] = [];
  private sent = 0;
  private received = 0;
  private readonly step: UndoStep;

  /** Each sync is one step of Undo, unless they are `merged`. */
  constructor(
    readonly host: Host,
    private readonly merged: boolean,
  ) {
    this.step = new UndoStep(host.spreadsheet);
  }

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  enqueue(action: () => void, data: unknown = null): void {
    this.queue.push(action);
    this.sent += CALL_BYTES + bytesOf(data);
  }

  /** Counts what goes back to the add-in. */
  respond<T>(data: T): T {
    this.received += bytesOf(data);
    if (this.received > MOST_BYTES)
      this.fail("ResponsePayloadSizeLimitExceeded", "The response is over 5 MB.");
    return data;
  }

  /** The first failure ends the batch. What came before it stays done. */
  async sync(): Promise<void> {
    const { queue, sent } = this;
    [this.queue, this.sent, this.received] = [[], 0, 0];
    await new Promise((resolve) => setTimeout(resolve));
    if (sent > MOST_BYTES) this.fail("RequestPayloadSizeLimitExceeded", "The request is over 5 MB.");
    if (this.host.spreadsheet.isEditing())
      this.fail("InvalidOperationInCellEditMode", "Excel is in cell-editing mode.");
    try {
      this.step.record(() => queue.forEach((action) => action()));
    } finally {
      if (!this.merged) this.endStep();
    }
  }

  endStep(): void {
    this.step.end(!this.host.quirks.has("excelapi-1.12"));
  }

  fail(code: string, message: string): never {
    throw Object.assign(new this.host.Error(message), { name: "RichApi.Error", code });
  }

  checkWritable(sheet: Worksheet): void {
    if (this.host.protectedSheets.has(sheet)) this.fail("AccessDenied", "The sheet is protected.");
  }
}

/** Stands for something in the workbook, which is looked up when the batch runs. */
export class ClientObject<Target> {
  protected readonly spreadsheet: Spreadsheet;
  private target: Target | null | undefined;

  /** `readers` gives the properties that can be loaded. */
  constructor(
    protected readonly batch: Batch,
    find: () => Target | null,
    private readonly readers: Readonly<Record<string, (target: Target, host: Host) => unknown>>,
    private readonly loaded = new Map<string, unknown>(),
  ) {
    this.spreadsheet = batch.host.spreadsheet;
    batch.enqueue(() => (this.target = find()));
  }

  get isNullObject(): boolean {
    return this.target === undefined ? this.notLoaded("isNullObject") : this.target === null;
  }

  load(properties: string | readonly string[]): this {
    const names = (typeof properties === "string" ? properties.split(",") : properties).map((name) =>
      name.trim(),
    );
    this.batch.enqueue(() => {
      for (const name of names) {
        if (!Object.hasOwn(this.readers, name))
          this.batch.fail("InvalidArgument", `"${name}" can't be loaded.`);
        if (this.target)
          this.loaded.set(name, this.batch.respond(this.readers[name](this.target, this.batch.host)));
      }
    });
    return this;
  }

  protected read(name: string): unknown {
    return this.loaded.has(name) ? this.loaded.get(name) : this.notLoaded(name);
  }

  /** Queues an action on the target. `data` is what it sends to Excel. */
  protected act(action: (target: Target) => void, data?: unknown): void {
    this.batch.enqueue(
      () => action(this.target ?? this.batch.fail("InvalidObjectPath", "The object is null.")),
      data,
    );
  }

  /** Looks something up from the target. Whatever comes from a null object is null too. */
  protected derive<T>(find: (target: Target) => T | null): () => T | null {
    return () => (this.target ? find(this.target) : null);
  }

  /** An object with these write-only properties and these members. Setting anything else throws. */
  protected settable(setters: Record<string, (value: never) => void>, members: object = {}): object {
    const properties = Object.entries(setters).map(([name, set]) => [
      name,
      { set, get: () => this.notLoaded(name) },
    ]);
    return Object.freeze(Object.defineProperties({ ...members }, Object.fromEntries(properties)));
  }

  private notLoaded(name: string): never {
    const mend = `Call load("${name}") and context.sync() before reading it.`;
    return this.batch.fail("PropertyNotLoaded", `The property '${name}' is not available. ${mend}`);
  }
}

/** An object whose one property is `value`. */
export class ValueObject<Target> extends ClientObject<Target> {
  constructor(batch: Batch, find: () => Target | null, value: (target: Target) => unknown) {
    super(batch, find, { value });
    Object.seal(this);
  }

  get value(): unknown {
    return this.read("value");
  }
}
