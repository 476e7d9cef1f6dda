/** Keeps what the pane has read from the workbook up to date as cells and the selection change. */
import { useEffect, useState } from "react";
import { messageOf } from "../text";
import { isShown, onVisibilityChanged } from "../visibility";
import { betweenSteps, EditingError, listen } from "../workbook/session";

/** A burst of events is one change. A sheet that never stops ticking is still read this often. */
const SETTLE_MS = 120;
const RETRY_MS = 700;

/** Tells its listeners of one kind of change. It tells them nothing while the pane is closed. */
class Changes {
  readonly listeners = new Set<() => void>();
  private pending = false;

  readonly announce = (): void => {
    if (this.pending || !isShown()) return;
    this.pending = true;
    setTimeout(() => {
      this.pending = false;
      for (const listener of this.listeners) listener();
    }, SETTLE_MS);
  };
}

const cells = new Changes();
const cellsOrSelection = new Changes();

/** Has everything read again. Excel sends no event when only a name changes. */
export function refresh(): void {
  cells.announce();
  cellsOrSelection.announce();
}

export async function followWorkbook(): Promise<void> {
  onVisibilityChanged(refresh);
  for (;;) {
    try {
      return await listen({ onCells: refresh, onSelection: cellsOrSelection.announce });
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
 * Reads now and after each change, until the function that it returns is called. Changes that come during a
 * read bring on one more, so a workbook that ticks faster than it can be read still gives readings.
 */
function keepReading<T>(
  read: () => Promise<T>,
  changes: Changes,
  keep: (reading: Reading<T>) => void,
): () => void {
  let [busy, stale] = [false, false];
  const again = async (): Promise<void> => {
    stale = true;
    if (busy) return;
    busy = true;
    while (stale && changes.listeners.has(again)) {
      stale = false;
      const reading = await betweenSteps(read).then(
        (value) => ({ value }),
        (error) => (error instanceof EditingError ? null : { error: messageOf(error) }),
      );
      if (!reading) setTimeout(changes.announce, RETRY_MS);
      else if (changes.listeners.has(again)) keep(reading);
    }
    busy = false;
  };
  changes.listeners.add(again);
  void again();
  return () => changes.listeners.delete(again);
}

/**
 * What `read` gives, read again after each change. The result keeps its identity while its content is the
 * same, so an edit elsewhere in the workbook starts no calculation. `read` must keep its identity too.
 */
export function useWorkbook<T>(read: () => Promise<T>, follows: "cells" | "selection" = "cells"): Reading<T> {
  const [latest, setLatest] = useState<{ read: unknown; content: string; reading: Reading<T> }>();
  useEffect(
    () =>
      keepReading(read, follows === "cells" ? cells : cellsOrSelection, (reading) => {
        const content = JSON.stringify(reading);
        setLatest((old) =>
          old?.read === read && old.content === content ? old : { read, content, reading },
        );
      }),
    [read, follows],
  );
  return latest?.read === read ? latest.reading : NOT_READ;
}
