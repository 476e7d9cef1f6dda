/** Which named options a scheme takes, and what it assumes without them. It loads no solver, so a form can use it. */
import type { NamedMethod, SchemeName } from "./method";

export type SchemeOption = Exclude<keyof NamedMethod, "scheme">;
export type GridName = NonNullable<NamedMethod["grid"]>;

export const SCHEME_DEFAULTS = {
  spacesteps: 200,
  timesteps: 200,
  stdevs: 5,
  align: "none",
  smoothing: "off",
  boundary: "dirichlet",
  american: "exact",
  knockout: "absorb",
  forward: "dupire",
} as const satisfies Partial<NamedMethod>;

/** These are usually set on even steps from S = 0, where a geometric grid cannot start. */
const UNIFORM_FROM_ZERO: readonly SchemeName[] = ["tpfa", "fitted", "keller-box", "compact"];

const CENTRAL: readonly SchemeName[] = [
  "explicit",
  "implicit",
  "crank-nicolson",
  "theta",
  "rannacher",
  "tr-bdf2",
];

export function gridOf({ scheme, grid, smin }: NamedMethod): GridName {
  if (grid) return grid;
  if (scheme === "fourth-order") return "sinh";
  return smin === 0 && UNIFORM_FROM_ZERO.includes(scheme) ? "uniform" : "geometric";
}

/** Whether an option has any effect under this scheme and grid. */
export function appliesTo(option: SchemeOption, method: NamedMethod): boolean {
  switch (option) {
    case "theta":
      return method.scheme === "theta";
    case "stepper":
      return method.scheme !== "theta" && method.scheme !== "explicit";
    case "upwind":
      return CENTRAL.includes(method.scheme);
    case "stretch":
      return gridOf(method) === "sinh";
    default:
      return true;
  }
}
