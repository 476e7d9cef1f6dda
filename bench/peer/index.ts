/** Strikegrid beside native QuantLib. Each job's two sides are timed one straight after the other. */
import { printTable, showError, showRatio, showTime } from "../measure";
import { allJobs } from "./jobs";
import { buildPeer } from "./program";

export async function peerSection(): Promise<void> {
  const peer = buildPeer();
  const rows: string[][] = [];
  for (const { name, target, ours, rivals } of await allJobs()) {
    const { time, error } = await ours();
    const own = [name, showTime(time), showError(error)];
    if (!peer) {
      rows.push(own);
      continue;
    }
    rivals.forEach((rival, i) => {
      const theirs = rival.measure(peer);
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
