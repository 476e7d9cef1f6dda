/** Makes any form of volatility ready to evaluate. */
import { compileFormula } from "./formula-evaluation";
import { tableSurface } from "./local-table";
import type { FormulaVol, Surface, TableVol, Volatility } from "./volatility";

function flatSurface(vol: number): Surface {
  return {
    breaks: [],
    variesInTime: false,
    variesInSpot: false,
    kinked: false,
    at: () => vol,
    along(spots) {
      const vols = new Float64Array(spots.length).fill(vol);
      return () => vols;
    },
  };
}

const surfaces = new WeakMap<FormulaVol | TableVol, Surface>();

export function surfaceOf(vol: Volatility): Surface {
  if (typeof vol === "number") return flatSurface(vol);
  let surface = surfaces.get(vol);
  if (!surface) surfaces.set(vol, (surface = vol.kind === "table" ? tableSurface(vol) : compileFormula(vol)));
  return surface;
}

/** The table, if the volatility is one that varies with the spot. */
export function varyingTable(vol: Volatility): TableVol | null {
  return typeof vol === "object" && vol.kind === "table" && surfaceOf(vol).variesInSpot ? vol : null;
}
