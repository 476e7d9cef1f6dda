/** Local volatility from implied vols: a fit, the same fit in a moved market, and its derivatives by the quotes. */
import type { TableVol } from "../../market/volatility";
import { fitQuotes } from "./fresh";
import type { CalibrationRequest } from "./request";

export { fitQuotes };
export { moveFit } from "./move";
export { quoteSensitivities } from "./sensitivities";
export type { Fit } from "./request";

export function calibrate(request: CalibrationRequest): TableVol {
  return fitQuotes(request).table;
}
