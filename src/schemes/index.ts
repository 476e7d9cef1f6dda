/** The named schemes. Each does exactly what it is told, on the time loop that they share. */
export { namedExerciseBoundary } from "./boundary";
export { namedForwardGrid } from "./strike-grid";
export { namedMeasures } from "./measures";
export { namedImpliedVol, namedPrice } from "./price";
export { namedValueGrid } from "./value-grid";
