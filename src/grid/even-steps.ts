/** A named scheme's time grid: even steps between the dates on which it must stop, none longer than expiry/timesteps. */
import { SAME_TIME } from "../market/market";
import { countBelow } from "../math/search";
import type { Stop } from "./timeline";

/** The even steps that lead up to a stop. Levels are counted from today. */
export interface Span {
  readonly stop: Stop;
  readonly first: number;
  readonly last: number;
  readonly size: number;
}

export interface TimeGrid {
  /** The time of each level, from today to expiry. */
  readonly times: readonly number[];
  /** Earliest first. */
  readonly spans: readonly Span[];
}

/** `stops` run from expiry back, as `stopsOf` gives them. */
export function evenSpans(stops: readonly Stop[], timesteps: number): Span[] {
  const expiry = stops[0].time;
  let first = 0;
  let start = 0;
  return [...stops].reverse().map((stop) => {
    const steps = Math.max(Math.ceil((timesteps * (stop.time - start)) / expiry - 1e-6), 1);
    const span = { stop, first, last: first + steps, size: (stop.time - start) / steps };
    [first, start] = [span.last, stop.time];
    return span;
  });
}

export function timeGridOf(spans: readonly Span[]): TimeGrid {
  const times = [0];
  for (const { stop, first, last } of spans) {
    const start = times[first];
    for (let taken = 1; taken < last - first; taken++)
      times.push(start + ((stop.time - start) * taken) / (last - first));
    times.push(stop.time);
  }
  return { times, spans };
}

/** The level at a time, or −1 if there is none. */
export function levelAt({ times }: TimeGrid, time: number): number {
  if (time === times[times.length - 1]) return times.length - 1;
  const level = countBelow(times, time - SAME_TIME);
  return Math.abs(times[level] - time) <= SAME_TIME ? level : -1;
}
