/**
 * Smith's compact scheme: three points, and fourth order in space on smooth data and a smoothly varying grid.
 *
 * Central differences miss f = a·u'' + b·u' by c₃·u''' + c₄·u'''', with c₃ = a(h₊ − h₋)/3 + b·h₊h₋/6 and
 * c₄ = a(h₊² − h₊h₋ + h₋²)/12. Differentiating the equation turns those into derivatives of f = u_τ + r·u and
 * lower ones of u, for which three points are enough. With p = c₄/a and q = (c₃ − p(2a' + b))/a,
 *
 *   f + q·f' + p·f'' = (a + q(a' + b) + p(a'' + 2b'))·u'' + (b + q·b' + p·b'')·u'
 *
 * For constant coefficients and even steps, M is the familiar (1, 10, 1)/12 plus a term in the drift.
 */
import { InputError, show } from "../../failure";
import { Band } from "../../math/band";
import type { Operator } from "../equation";
import { setCentralRow } from "./central";

function vanishingVolatility(spot: number): InputError {
  return new InputError(
    `vol is 0 at S=${show(spot)}, and scheme=compact divides by it. Put a floor under the vol, or use scheme=fitted.`,
  );
}

export const compact: Operator = {
  reach: 1,
  massReach: 1,
  readPoints: 6,
  on({ x, spots }) {
    const first = new Band(x.length, 1);
    const second = new Band(x.length, 1);
    for (let i = 1; i < x.length - 1; i++) {
      setCentralRow(first, x, i, 0, 1, 0);
      setCentralRow(second, x, i, 1, 0, 0);
    }
    return ({ diffusion, drift, decay }, { mass, stiffness }) => {
      for (let i = 1; i < x.length - 1; i++) {
        const [a, b] = [diffusion[i], drift[i]];
        if (a === 0) throw vanishingVolatility(spots[i]);
        const [before, after] = [x[i] - x[i - 1], x[i + 1] - x[i]];
        const [aSlope, bSlope] = [first.rowTimes(i, diffusion), first.rowTimes(i, drift)];
        const p = (after * after - after * before + before * before) / 12;
        const q = (after - before) / 3 + ((b * after * before) / 6 - p * (2 * aSlope + b)) / a;
        const onCurvature = a + q * (aSlope + b) + p * (second.rowTimes(i, diffusion) + 2 * bSlope);
        const onSlope = b + q * bSlope + p * second.rowTimes(i, drift);
        setCentralRow(mass, x, i, p, q, 1);
        setCentralRow(stiffness, x, i, onCurvature - decay * p, onSlope - decay * q, -decay);
      }
    };
  },
};
