import { toFailure, type Outcome } from "../../failure";

/** The result of one way of reading a chain, or its refusal as data, so that another way can be tried. */
export function attempt<T>(action: () => T): Outcome<T> {
  try {
    return action();
  } catch (error) {
    return toFailure(error);
  }
}
