import { forEachInput } from "../../src/failure";
import { studyPrice } from "../../src/solvers/named/convergence";
import { referencePrice } from "../../src/solvers/named/reference";
import type { PriceRequest } from "../../src/solvers/requests";

/** A study's reference is a thousand times closer than a default price. */
const STUDY_TOLERANCE = 1e-9;

export const schemeTasks = {
  studyPrice: forEachInput(studyPrice),
  studyReference: forEachInput((request: PriceRequest) => referencePrice(request, STUDY_TOLERANCE)),
};
