/** Reads a local-volatility table. The interpolant is part of the stored format: ln σ is linear in ln S. */
import { countBelow } from "../math/search";
import { SAME_TIME } from "./market";
import type { Surface, TableVol, VolColumn } from "./volatility";

export function columnVol({ levels, vols }: VolColumn, spot: number): number {
  const above = countBelow(levels, spot);
  if (above === 0) return vols[0];
  if (above === levels.length) return vols[above - 1];
  const weight = Math.log(levels[above] / spot) / Math.log(levels[above] / levels[above - 1]);
  return vols[above] * (vols[above - 1] / vols[above]) ** weight;
}

/** The index of the column in force at `time`. */
export function columnIndex({ times }: TableVol, time: number): number {
  return Math.min(countBelow(times, time - SAME_TIME), times.length - 1);
}

export function columnAt(table: TableVol, time: number): VolColumn {
  return table.columns[columnIndex(table, time)];
}

export function tableSurface(table: TableVol): Surface {
  const variesInSpot = table.columns.some(({ vols }) => vols.some((vol) => vol !== vols[0]));
  return {
    breaks: table.times.slice(0, -1),
    variesInTime: false,
    variesInSpot,
    kinked: variesInSpot,
    at: (spot, time) => columnVol(columnAt(table, time), spot),
    along(spots, moving) {
      const vols = new Float64Array(spots.length);
      let current: VolColumn | undefined;
      return (time) => {
        const column = columnAt(table, time);
        if (moving || column !== current)
          for (let i = 0; i < spots.length; i++) vols[i] = columnVol(column, spots[i]);
        current = column;
        return vols;
      };
    },
  };
}
