/** Keeps what the pane has read from the workbook up to date as cells and the selection change. */
import { useEffect, useState, useSyncExternalStore } from "react";
import { messageOf } from "../text";
import { EditingError, listen } from "../workbook/session";

/** A burst of events is one change. A sheet that never stops ticking is still read this often. */
const SETTLE_MS = 120;
const RETRY_MS = 700;

/** Counts the changes of one kind. */
class Revision {
  private value = 0;
  private pending = false;
  private readonly listeners = new Set<() => void>();

  readonly get = (): number => this.value;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly advance = (): void => {
    if (this.pending) return;
    this.pending = true;
    setTimeout(() => {
      this.pending = false;
      this.value++;
      for (const listener of this.listeners) listener();
    }, SETTLE_MS);
  };
}

const cells = new Revision();
const cellsOrSelection = new Revision();

/** Has everything read again. Excel sends no event when only a name changes. */
export function refresh(): void {
  cells.advance();
  cellsOrSelection.advance();
}

export async function followWorkbook(): Promise<void> {
  for (;;) {
    try {
      return await listen({ onCells: refresh, onSelection: cellsOrSelection.advance });
    } catch (error) {
      if (!(error instanceof EditingError)) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/** Neither field is set until the first read ends. */
export interface Reading<T> {
  readonly value?: T;
  readonly error?: string;
}

const NOT_READ = {};

/**
 * What `read` gives, read again after each change. The result keeps its identity while its content is the
 * same, so an edit elsewhere in the workbook starts no calculation. `read` must keep its identity too.
 */
export function useWorkbook<T>(read: () => Promise<T>, follows: "cells" | "selection" = "cells"): Reading<T> {
  const source = follows === "cells" ? cells : cellsOrSelection;
  const revision = useSyncExternalStore(source.subscribe, source.get);
  const [latest, setLatest] = useState<{ read: unknown; content: string; reading: Reading<T> }>();

  useEffect(() => {
    let current = true;
    const keep = (reading: Reading<T>): void => {
      if (!current) return;
      const content = JSON.stringify(reading);
      setLatest((old) => (old?.read === read && old.content === content ? old : { read, content, reading }));
    };
    read().then(
      (value) => keep({ value }),
      (error) => {
        if (error instanceof EditingError) setTimeout(source.advance, RETRY_MS);
        else keep({ error: messageOf(error) });
      },
    );
    return () => {
      current = false;
    };
  }, [read, revision, source]);

  return latest?.read === read ? latest.reading : NOT_READ;
}
