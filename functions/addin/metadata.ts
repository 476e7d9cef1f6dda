/** What the build writes from the declarations: functions.json for Excel. */
import { WORKSHEET_FUNCTIONS } from "../worksheet";

/** We broadcast and coerce for ourselves. */
const ANY_MATRIX = { type: "any", dimensionality: "matrix" };

export const METADATA = {
  // Without this, one error cell in a book would fail the whole call.
  allowErrorForDataTypeAny: true,
  functions: WORKSHEET_FUNCTIONS.map(({ name, description, parameters }) => ({
    id: name,
    name,
    description,
    parameters: parameters.map(({ name, description, optional }) => ({
      name,
      description,
      ...ANY_MATRIX,
      ...(optional && { optional }),
    })),
    result: ANY_MATRIX,
    options: { cancelable: true, requiresAddress: true },
  })),
};
