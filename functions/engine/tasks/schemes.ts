import { forEachInput } from "../../../src/failure";
import { heldGrid } from "../../../src/risk/held-grid";
import { studyPrice } from "../../../src/schemes/convergence";
import { referencePrice } from "../../../src/schemes/reference";
import type { PriceRequest } from "../../../src/requests/requests";

/** A study's reference is a thousand times closer than a default price. */
const STUDY_TOLERANCE = 1e-9;

export const schemeTasks = {
  heldGrid: forEachInput(heldGrid),
  studyPrice: forEachInput(studyPrice),
  studyReference: forEachInput((request: PriceRequest) => referencePrice(request, STUDY_TOLERANCE)),
};
