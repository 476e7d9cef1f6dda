/** Runs worksheet functions for a preview: again when the input changes, and never for an input that has gone. */
import { useEffect, useState } from "react";
import { calculate } from "../../functions/addin/runtime";
import type { Argument, Table } from "../../functions/cells/values";
import { messageOf } from "../text";
import type { Reading } from "./use-workbook";

const TYPING_PAUSE_MS = 150;

/** Calls a worksheet function, on the workers and through the cache that the cells use. */
export type Call = (name: string, ...args: Argument[]) => Promise<Table>;

export interface Calculation<T> {
  readonly status: "busy" | "done" | "failed" | "cancelled";
  /** While busy, this is the previous input's value. */
  readonly value?: T;
  readonly error?: string;
  /** From 0 to 1, where the work can be counted. */
  readonly progress?: number;
  readonly cancel: () => void;
  readonly restart: () => void;
}

interface Result<T> extends Reading<T> {
  readonly input: unknown;
}

/** `input.value` and `compute` must keep their identity for as long as they are the same. */
export function useCalculation<I, T>(
  { value: input, error: unread }: Reading<I>,
  compute: (input: I, call: Call) => Promise<T>,
): Calculation<T> {
  const [result, setResult] = useState<Result<T>>();
  const [progress, setProgress] = useState<number>();
  const [cancelledFor, setCancelledFor] = useState<I>();
  const cancelled = input !== undefined && cancelledFor === input;

  useEffect(() => {
    if (input === undefined || cancelled) return;
    const controller = new AbortController();
    const { signal } = controller;
    const onProgress = (done: number, total: number): void => {
      if (!signal.aborted) setProgress(total > 1 ? done / total : undefined);
    };
    const keep = (reading: Reading<T>): void => {
      if (!signal.aborted) setResult({ input, ...reading });
    };
    const timer = setTimeout(() => {
      setProgress(undefined);
      compute(input, (name, ...args) => calculate(name, args, { signal, onProgress })).then(
        (value) => keep({ value }),
        (error) => keep({ error: messageOf(error) }),
      );
    }, TYPING_PAUSE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [input, compute, cancelled]);

  const controls = { cancel: () => setCancelledFor(input), restart: () => setCancelledFor(undefined) };
  if (unread) return { status: "failed", error: unread, ...controls };
  if (cancelled) return { status: "cancelled", ...controls };
  if (!result || result.input !== input)
    return { status: "busy", value: result?.value, progress, ...controls };
  if (result.error !== undefined) return { status: "failed", error: result.error, ...controls };
  return { status: "done", value: result.value, ...controls };
}
