/** Runs work on the page's thread in short turns, between which Excel and the pane are heard. */

export const TURN_MS = 5;

let waiting: (() => void)[] = [];
let next = 0;

// A hidden page's timers are slowed to one a second, and the page is hidden whenever the pane is closed.
const channel = new MessageChannel();

channel.port1.onmessage = (): void => {
  const deadline = performance.now() + TURN_MS;
  try {
    do waiting[next++]();
    while (next < waiting.length && performance.now() < deadline);
  } finally {
    if (2 * next >= waiting.length) [waiting, next] = [waiting.slice(next), 0];
    if (waiting.length > 0) channel.port2.postMessage(null);
  }
};

/** Runs `step` after those already waiting, and never before the present task has ended. */
export function inTurn(step: () => void): void {
  if (waiting.push(step) === 1) channel.port2.postMessage(null);
}
