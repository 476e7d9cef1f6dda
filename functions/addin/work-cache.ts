/** Does each piece of work once: callers with one key share it while it runs, and its result is kept. */
import { LRUCache } from "lru-cache";

export interface Listener<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
  progress?(done: number, total: number): void;
}

/** After it is called, the listener hears no more. */
export type Cancel = () => void;

interface Flight<T> {
  readonly listeners: Set<Listener<T>>;
  cancel?: Cancel;
}

const ENTRY_BYTES = 200;

export class WorkCache<T extends object> {
  private readonly flights = new Map<string, Flight<T>>();
  private readonly results: LRUCache<string, T>;

  constructor(mostBytes: number, bytesOf: (value: T) => number) {
    this.results = new LRUCache({
      maxSize: mostBytes,
      sizeCalculation: (value, key) => ENTRY_BYTES + 2 * key.length + bytesOf(value),
    });
  }

  /** The work is cancelled when its last listener has gone. A rejection is not kept. */
  join(key: string, listener: Listener<T>, start: (listener: Listener<T>) => Cancel): Cancel | undefined {
    const known = this.results.get(key);
    if (known) return void listener.resolve(known);

    const running = this.flights.get(key);
    const flight = running ?? { listeners: new Set() };
    flight.listeners.add(listener);
    if (!running) {
      this.flights.set(key, flight);
      flight.cancel = start(this.relay(key, flight));
    }
    return () => {
      if (!flight.listeners.delete(listener) || flight.listeners.size > 0) return;
      this.flights.delete(key);
      flight.cancel?.();
    };
  }

  private relay(key: string, { listeners }: Flight<T>): Listener<T> {
    const land = (): Listener<T>[] => {
      const waiting = [...listeners];
      listeners.clear();
      this.flights.delete(key);
      return waiting;
    };
    return {
      resolve: (value) => {
        this.results.set(key, value);
        for (const listener of land()) listener.resolve(value);
      },
      reject: (error) => land().forEach((listener) => listener.reject(error)),
      progress: (done, total) => listeners.forEach((listener) => listener.progress?.(done, total)),
    };
  }
}
