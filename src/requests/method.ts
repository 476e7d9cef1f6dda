/** How to solve: the self-refining default, or a named scheme that does exactly what it is told. */

export const DEFAULT_TOLERANCE = 1e-6;

export interface AutoMethod {
  readonly scheme: "auto";
  /** The price error allowed, as a fraction of the contract's price scale. */
  readonly tolerance: number;
  /** Whether the caller set the tolerance. If not, an error within 1e-4 is accepted when the work runs out. */
  readonly strict: boolean;
}

export const DEFAULT_METHOD: AutoMethod = { scheme: "auto", tolerance: DEFAULT_TOLERANCE, strict: false };

export const SCHEME_NAMES = [
  "explicit",
  "implicit",
  "crank-nicolson",
  "theta",
  "rannacher",
  "tr-bdf2",
  "tpfa",
  "fitted",
  "keller-box",
  "compact",
  "fourth-order",
] as const;

export const STEPPER_NAMES = [
  "implicit",
  "crank-nicolson",
  "tr-bdf2",
  "bdf2",
  "bdf3",
  "bdf4",
  "gauss-legendre",
  "pade12",
  "pade22",
] as const;

export type SchemeName = (typeof SCHEME_NAMES)[number];
export type StepperName = (typeof STEPPER_NAMES)[number];

/** A field that is left out takes the scheme's default. */
export interface NamedMethod {
  readonly scheme: SchemeName;
  readonly stepper?: StepperName;
  readonly theta?: number;
  readonly damping?: number;
  readonly spacesteps?: number;
  readonly timesteps?: number;
  readonly grid?: "uniform" | "log" | "geometric" | "sinh";
  readonly smin?: number;
  readonly smax?: number;
  readonly stdevs?: number;
  readonly stretch?: number;
  readonly align?: "none" | "node" | "midpoint";
  readonly smoothing?: "off" | "on";
  readonly boundary?: "dirichlet" | "linear";
  readonly upwind?: "off" | "on";
  readonly american?: "exact" | "psor" | "projection";
  readonly knockout?: "absorb" | "reset";
  readonly forward?: "dupire" | "density";
}

export type Method = AutoMethod | NamedMethod;
