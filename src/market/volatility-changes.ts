/** Volatilities derived from another: shifted for vega, or seen from a later day. */
import type { Formula } from "./formula";
import { SAME_TIME } from "./market";
import type { Surface, Volatility } from "./volatility";

/** σ(S,t) + shift, everywhere. */
export function shiftSurface(surface: Surface, shift: number): Surface {
  return {
    ...surface,
    at: (spot, time) => surface.at(spot, time) + shift,
    variancesAlong: undefined,
    along(spots, moving) {
      const base = surface.along(spots, moving);
      const shifted = new Float64Array(spots.length);
      return (time) => {
        const vols = base(time);
        for (let i = 0; i < vols.length; i++) shifted[i] = vols[i] + shift;
        return shifted;
      };
    },
  };
}

function formulaAfter(formula: Formula, elapsed: number): Formula {
  if (typeof formula !== "object")
    return formula === "t" ? { binary: "+", left: "t", right: elapsed } : formula;
  if ("unary" in formula) return { ...formula, of: formulaAfter(formula.of, elapsed) };
  return {
    ...formula,
    left: formulaAfter(formula.left, elapsed),
    right: formulaAfter(formula.right, elapsed),
  };
}

/** The same surface with its clock started `elapsed` years on. */
export function volatilityAfter(vol: Volatility, elapsed: number): Volatility {
  if (typeof vol === "number") return vol;
  if (vol.kind === "formula") return { ...vol, formula: formulaAfter(vol.formula, elapsed) };
  const past = Math.min(vol.times.filter((time) => time <= elapsed + SAME_TIME).length, vol.times.length - 1);
  return {
    ...vol,
    times: vol.times.slice(past).map((time) => time - elapsed),
    columns: vol.columns.slice(past),
  };
}
