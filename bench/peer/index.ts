/** Strikegrid beside native QuantLib. The sides of a job are timed in turns. */
import { inTurns, printTable, showError, showRatio, showTime } from "../measure";
import type { Measured } from "../ours";
import { allJobs } from "./jobs";
import { buildPeer } from "./program";

export async function peerSection(): Promise<void> {
  const peer = buildPeer();
  const rows: string[][] = [];
  for (const { name, target, ours, rivals } of await allJobs()) {
    const others = peer ? rivals.map((rival) => (): Measured => rival.measure(peer)) : [];
    const [{ time, error }, ...results] = await inTurns([ours, ...others]);
    const own = [name, showTime(time), showError(error)];
    if (!peer) {
      rows.push(own);
      continue;
    }
    rivals.forEach((rival, i) => {
      const theirs = results[i];
      const ratio = theirs.time / time;
      const goal = i > 0 ? "" : `${showRatio(target)}${ratio < target ? ", missed" : ""}`;
      rows.push([
        ...(i > 0 ? ["", "", ""] : own),
        rival.name,
        showTime(theirs.time),
        showError(theirs.error),
        showRatio(ratio),
        goal,
      ]);
    });
  }
  const header = ["Job", "Our time", "Our error", "QuantLib", "Its time", "Its error", "Its ÷ ours", "Goal"];
  printTable("Against QuantLib", peer ? header : header.slice(0, 3), rows);
}
