import type { InputCell } from "../../cells/values";

/** An option's own cells. `barrier` is unread, as what it may hold depends on the type. */
export interface OptionCells {
  readonly spot: number;
  readonly strike: number;
  readonly expiry: number;
  /** `expiry` as it was given. */
  readonly expiryCell: InputCell;
  readonly barrier: InputCell;
}
