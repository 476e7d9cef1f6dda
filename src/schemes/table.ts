/** Every named scheme and stepper. A new one is a file in operators/ or steppers/, and a row here. */
import type { SchemeName, StepperName } from "../requests/method";
import type { Equation, Operator, Stepper } from "./equation";
import { central } from "./operators/central";
import { compact } from "./operators/compact";
import { fitted } from "./operators/fitted";
import { fourthOrder } from "./operators/fourth-order";
import { kellerBox } from "./operators/keller-box";
import { tpfa } from "./operators/tpfa";
import { bdfStepper } from "./steppers/bdf";
import { gaussLegendreStepper } from "./steppers/gauss-legendre";
import { pade12Stepper } from "./steppers/pade12";
import { pade22Stepper } from "./steppers/pade22";
import { rannacherStepper } from "./steppers/rannacher";
import { thetaStepper } from "./steppers/theta";
import { trBdf2Stepper } from "./steppers/tr-bdf2";

export type StepperFactory = (equation: Equation) => Stepper;

export interface StepperRow {
  readonly create: StepperFactory;
  /** Its θ, if it is a θ-method. */
  readonly theta?: number;
  /** Whether it solves for two stages at once, which PSOR's sweeps cannot. */
  readonly coupled?: boolean;
  /**
   * For a multistep formula: how many levels it reads, and the one-step methods that supply them at the
   * start and after each date. A date can leave a jump, so the second of them damps.
   */
  readonly history?: {
    readonly levels: number;
    readonly start: StepperFactory;
    readonly restart: StepperFactory;
  };
}

export function thetaRow(theta: number): StepperRow {
  return { create: (equation) => thetaStepper(equation, theta), theta };
}

function bdfRow(levels: 2 | 3 | 4, start: StepperFactory, restart: StepperFactory): StepperRow {
  return { create: (equation) => bdfStepper(equation, levels), history: { levels, start, restart } };
}

export const STEPPERS: Record<StepperName, StepperRow> = {
  implicit: thetaRow(1),
  "crank-nicolson": thetaRow(0.5),
  "tr-bdf2": { create: trBdf2Stepper },
  bdf2: bdfRow(2, trBdf2Stepper, trBdf2Stepper),
  bdf3: bdfRow(3, gaussLegendreStepper, pade12Stepper),
  bdf4: bdfRow(4, gaussLegendreStepper, pade12Stepper),
  "gauss-legendre": { create: gaussLegendreStepper, coupled: true },
  pade12: { create: pade12Stepper, coupled: true },
  pade22: { create: pade22Stepper, coupled: true },
};

export interface SchemeRow {
  readonly operator: Operator;
  /** null where the caller gives θ. */
  readonly stepper: StepperRow | null;
  /** Steps of another kind that follow expiry, and each date that leaves a kink or a jump. */
  readonly damper?: { readonly create: StepperFactory; readonly steps: number };
  /** Whether a sinh grid is differenced in its own coordinate, where its steps are even, and not in S. */
  readonly transformsSinh?: boolean;
}

export const SCHEMES: Record<SchemeName, SchemeRow> = {
  explicit: { operator: central, stepper: thetaRow(0) },
  implicit: { operator: central, stepper: STEPPERS.implicit },
  "crank-nicolson": { operator: central, stepper: STEPPERS["crank-nicolson"] },
  theta: { operator: central, stepper: null },
  rannacher: {
    operator: central,
    stepper: STEPPERS["crank-nicolson"],
    damper: { create: rannacherStepper, steps: 2 },
  },
  "tr-bdf2": { operator: central, stepper: STEPPERS["tr-bdf2"] },
  tpfa: { operator: tpfa, stepper: STEPPERS.implicit },
  fitted: { operator: fitted, stepper: STEPPERS.implicit },
  "keller-box": { operator: kellerBox, stepper: STEPPERS["crank-nicolson"] },
  compact: { operator: compact, stepper: STEPPERS["crank-nicolson"] },
  "fourth-order": { operator: fourthOrder, stepper: STEPPERS.bdf4, transformsSinh: true },
};
