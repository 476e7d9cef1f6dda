/** How `npm stop` finds what `npm start` left running. Each server keeps a file, and exits when it goes. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { ROOT } from "./bundle-node";

export interface Running {
  readonly url: string;
  /** A manifest of the add-in, if that was side-loaded. */
  readonly manifest?: string;
}

const FOLDER = join(ROOT, ".cache", "running");
const POLL_MS = 200;

/** Resolves once `stopAll` has been called. */
export async function runUntilStopped(running: Running): Promise<void> {
  const file = join(FOLDER, `${process.pid}.json`);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(file, JSON.stringify(running));
  while (existsSync(file)) await setTimeout(POLL_MS);
}

/** It also lists those that Ctrl+C has ended, whose add-in Excel still knows. */
export async function stopAll(): Promise<Running[]> {
  if (!existsSync(FOLDER)) return [];
  const running = readdirSync(FOLDER).map((name) => JSON.parse(readFileSync(join(FOLDER, name), "utf8")));
  rmSync(FOLDER, { recursive: true });
  await setTimeout(2 * POLL_MS);
  return running;
}
