/**
 * What the finite-volume schemes share: the divergence form u_τ = (a·u_x + v·u)_x − (v_x + r)·u, with v = b − a_x.
 *
 * Under a local volatility a_x holds ∂σ/∂S, and v_x holds its second derivative. Here v is taken at each face,
 * from the two nodes beside it, and v_x as its difference across a cell. The two then cancel exactly for a
 * constant u, however rough σ is. Taking v at the node for both faces would misprice by a few percent.
 */
import type { Mesh } from "../../grid/coordinate";
import type { Operator } from "../equation";
import { setRow } from "./central";

/**
 * Gives the flux a·u_x + v·u through the face between nodes i and i + 1 as v·uᵢ + w·(uᵢ₊₁ − uᵢ), by returning w.
 * The scheme is monotone if w ≥ max(v, 0).
 */
export type FaceWeight = (i: number, diffusion: Float64Array, velocity: number) => number;

export function finiteVolume(faceWeights: (mesh: Mesh) => FaceWeight): Operator {
  return {
    reach: 1,
    massReach: 0,
    readPoints: 2,
    on(mesh) {
      const { x } = mesh;
      const weightAt = faceWeights(mesh);
      return ({ diffusion, drift, decay }, { stiffness }) => {
        let fromBelow = 0;
        for (let i = 0; i < x.length - 1; i++) {
          const velocity =
            (drift[i] + drift[i + 1]) / 2 - (diffusion[i + 1] - diffusion[i]) / (x[i + 1] - x[i]);
          const weight = weightAt(i, diffusion, velocity);
          if (i > 0) {
            const width = (x[i + 1] - x[i - 1]) / 2;
            setRow(stiffness, i, fromBelow / width, weight / width, -decay);
          }
          fromBelow = Math.max(weight - velocity, 0);
        }
      };
    },
  };
}
