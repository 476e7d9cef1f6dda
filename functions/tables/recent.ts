/** Many cells give the same range, and reading it can cost more than a price. What was made of the last few is kept. */
import type { Block } from "../cells/values";

const MOST_KEPT = 4;

function isSame(known: Block, block: Block): boolean {
  if (known.length !== block.length || known[0].length !== block[0].length) return false;
  for (let i = 0; i < known.length; i++)
    for (let j = 0; j < known[i].length; j++) if (known[i][j] !== block[i][j]) return false;
  return true;
}

export class RecentReadings<T> {
  private kept: { readonly block: Block; readonly key: string; readonly reading: T }[] = [];

  /** `key` is all else that the reading depends on. `read` gets a copy of the cells, since a caller may change its own. */
  of(block: Block, key: string, read: (block: Block) => T): T {
    let found = this.kept.find((each) => each.key === key && isSame(each.block, block));
    if (!found) {
      const copy = block.map((row) => row.slice());
      found = { block: copy, key, reading: read(copy) };
    }
    this.kept = [found, ...this.kept.filter((each) => each !== found)].slice(0, MOST_KEPT);
    return found.reading;
  }
}
