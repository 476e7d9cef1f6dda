/** Turns a named method into the parts that carry it out, and refuses one that contradicts itself. */
import { InputError, show } from "../../failure";
import { appliesTo, gridOf, SCHEME_DEFAULTS, type GridName } from "../../requests/scheme-options";
import type { Operator } from "../equation";
import { upwind } from "../operators/upwind";
import { SCHEMES, STEPPERS, thetaRow, type SchemeRow, type StepperRow } from "../table";
import type { NamedMethod } from "../../requests/method";
import { checkCount, checkGridSize, GRID_LIMITS } from "../../requests/grid-limits";

export interface Settings extends Required<Pick<NamedMethod, keyof typeof SCHEME_DEFAULTS>> {
  /** As the caller gave it. */
  readonly method: NamedMethod;
  readonly grid: GridName;
  readonly row: SchemeRow;
  readonly operator: Operator;
  readonly stepper: StepperRow;
}

function checkApplicable(method: NamedMethod): void {
  const { scheme } = method;
  if (method.theta !== undefined && !appliesTo("theta", method)) {
    throw new InputError(
      `theta is the weight for scheme=theta, but the scheme is ${scheme}. Change the scheme, or remove theta.`,
    );
  }
  if (method.stepper !== undefined && !appliesTo("stepper", method)) {
    throw new InputError(
      `stepper=${method.stepper} contradicts scheme=${scheme}, which is a way of stepping itself. ` +
        `Use scheme=crank-nicolson with that stepper, or remove it.`,
    );
  }
  if (method.stretch !== undefined && !appliesTo("stretch", method)) {
    throw new InputError(
      `stretch shapes grid=sinh, but the grid is ${gridOf(method)}. Add grid=sinh, or remove stretch.`,
    );
  }
  const alreadyMonotone = SCHEMES[scheme].operator.readPoints === 2;
  if (method.upwind === "on" && !appliesTo("upwind", method) && !alreadyMonotone) {
    throw new InputError(
      `upwind=on would replace the differences that make scheme=${scheme} what it is. Remove it, or use scheme=fitted.`,
    );
  }
}

function checkDomain(method: NamedMethod): void {
  const { smin, smax } = method;
  for (const name of ["smax", "stdevs", "stretch"] as const) {
    const value = method[name];
    if (value !== undefined && !(value > 0 && value < 1e100)) {
      throw new InputError(`${name} is ${show(value)}. It must be a positive number under 1e100.`);
    }
  }
  if (smin === undefined) return;
  if (!(smin >= 0))
    throw new InputError(`smin is ${show(smin)}, but a spot is never negative. Use 0 or more.`);
  if (smax !== undefined && smin >= smax) {
    throw new InputError(
      `smin is ${show(smin)}, which is not below smax, ${show(smax)}. Swap or widen them.`,
    );
  }
  const grid = gridOf(method);
  if (smin === 0 && (grid === "log" || grid === "geometric")) {
    throw new InputError(
      `smin is 0, which a ${grid} grid cannot reach. Use grid=uniform or grid=sinh, or a positive smin.`,
    );
  }
}

function stepperOf({ scheme, stepper, theta }: NamedMethod): StepperRow {
  const named = stepper ? STEPPERS[stepper] : SCHEMES[scheme].stepper;
  if (named) return named;
  if (theta === undefined) {
    throw new InputError(
      `scheme=theta needs its weight. Add theta=0.6, say; for a weight of 0, use scheme=explicit.`,
    );
  }
  if (!(theta >= 0 && theta <= 1)) throw new InputError(`theta is ${show(theta)}. It must be from 0 to 1.`);
  return thetaRow(theta);
}

export function settingsOf(method: NamedMethod): Settings {
  const row = SCHEMES[method.scheme];
  checkApplicable(method);
  checkCount("spacesteps", method.spacesteps, row.operator.reach + 1, GRID_LIMITS.spacesteps);
  checkCount("timesteps", method.timesteps, 1, GRID_LIMITS.timesteps);
  checkCount("damping", method.damping, 0, GRID_LIMITS.timesteps);
  checkDomain(method);
  const given = Object.fromEntries(Object.entries(method).filter(([, value]) => value !== undefined));
  const settings = {
    ...SCHEME_DEFAULTS,
    ...given,
    method,
    grid: gridOf(method),
    row,
    operator: method.upwind === "on" && appliesTo("upwind", method) ? upwind : row.operator,
    stepper: stepperOf(method),
  };
  checkGridSize(settings.spacesteps, settings.timesteps);
  return settings;
}
