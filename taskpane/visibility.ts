/** Whether the pane is open. Closing it only hides the page, which goes on running, and may keep its size. */

const listeners = new Set<() => void>();

/** What Office last said, if it has. */
let mode: string | undefined;

export function isShown(): boolean {
  return mode === "Taskpane" || (mode !== "Hidden" && innerWidth > 0);
}

/** Returns a function that stops the listening. */
export function onVisibilityChanged(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** `ready` is what `Office.onReady` gives. Under a shared runtime it has the first mode, though its typings don't. */
export function followVisibility(ready: object): void {
  const first = (ready as { addin?: { visibilityMode?: string } | null }).addin?.visibilityMode;
  mode = first === "Hidden" ? first : undefined;
  let shown = isShown();
  const update = (next = mode): void => {
    mode = next;
    if (shown === isShown()) return;
    shown = !shown;
    for (const listener of [...listeners]) listener();
  };
  addEventListener("resize", () => update());
  // Whatever Office has said, a pane that the user can point at is open.
  addEventListener("pointermove", () => update("Taskpane"));
  Office.addin?.onVisibilityModeChanged(({ visibilityMode }) => update(visibilityMode)).catch(console.error);
}
