/** The contracts that are solved in layers. A new one is a file here and a line in each of these functions. */
import type { Linear } from "../contract";
import { isPath, type OptionTerms, type PathTerms } from "../terms";
import { declareAsian, dueFromAsian } from "./asian";
import { declareAutocall, dueFromAutocall } from "./autocall";
import type { Layered } from "./layered";
import { declareLookback, dueFromLookback } from "./lookback";
import { declareWindow } from "./window";

/** null for a contract that needs no layers. */
export function declareLayers(terms: OptionTerms): Layered | null {
  if (!isPath(terms)) return terms.barrier?.window ? declareWindow(terms, terms.barrier) : null;
  if (terms.payoff === "asian") return declareAsian(terms);
  return terms.payoff === "autocall" ? declareAutocall(terms) : declareLookback(terms);
}

/** What a contract that expires now pays at this spot, and at those around it. */
export function dueNow(terms: PathTerms, spot: number): Linear {
  if (terms.payoff === "asian") return dueFromAsian(terms, spot);
  return terms.payoff === "autocall" ? dueFromAutocall(terms, spot) : dueFromLookback(terms, spot);
}
