/** Turns named options into the method that a solver follows. */
import { InputError, show } from "../../src/failure";
import { gridOf, SCHEME_DEFAULTS } from "../../src/requests/scheme-options";
import {
  type AutoMethod,
  DEFAULT_METHOD,
  type Method,
  type NamedMethod,
  type SchemeName,
} from "../../src/requests/method";
import { LIMITS, showCount } from "../limits";
import type { Options } from "./read";
import { NAMED_OPTIONS, type OptionName } from "./table";

type Solve = "backward" | "forward";

function gridOptions(solve: Solve): OptionName[] {
  return NAMED_OPTIONS.filter((option) => option.role === "grid" && (option.solve ?? solve) === solve).map(
    ({ name }) => name,
  );
}

const GRID_OPTIONS = { backward: gridOptions("backward"), forward: gridOptions("forward") };

/** Asking `auto` for what it does anyway is no contradiction. */
const AS_AUTO_DOES: Partial<Record<OptionName, string>> = {
  forward: "dupire",
  american: "exact",
  knockout: "absorb",
};

/** Nodes times time steps, with the defaults for what is left out. */
export function gridSize({ spacesteps, timesteps }: NamedMethod): number {
  return (spacesteps ?? SCHEME_DEFAULTS.spacesteps) * (timesteps ?? SCHEME_DEFAULTS.timesteps);
}

function autoMethod(options: Options, solve: Solve): AutoMethod {
  // 0 is no setting here: it can only be a blank.
  const stray = GRID_OPTIONS[solve].find(
    (name) => options.get(name) && options.get(name) !== AS_AUTO_DOES[name],
  );
  if (stray) {
    throw new InputError(
      `${stray} is a grid option, but scheme is auto, which picks its own grid. ` +
        `Name a scheme, as in "scheme=cn", or remove ${stray}.`,
    );
  }
  const tolerance = options.get("tolerance");
  return tolerance === undefined ? DEFAULT_METHOD : { scheme: "auto", tolerance, strict: true };
}

function namedMethod(scheme: SchemeName, options: Options, solve: Solve): NamedMethod {
  const given = GRID_OPTIONS[solve]
    .map((name) => [name, options.get(name)])
    .filter(([, value]) => value !== undefined);
  const method: NamedMethod = { scheme, ...Object.fromEntries(given) };
  const { smin, smax } = method;
  if (smin !== undefined && smax !== undefined && smin >= smax) {
    throw new InputError(`smin is ${show(smin)}, but must be below smax, which is ${show(smax)}.`);
  }
  if (gridSize(method) > LIMITS.gridSize) {
    throw new InputError(
      `spacesteps × timesteps is ${showCount(gridSize(method))}, and the limit is ${showCount(LIMITS.gridSize)}. Use fewer steps.`,
    );
  }
  // A grid that is even in ln S can't start at 0, so that 0 can only be a blank.
  const isBlankMin = smin === 0 && ["log", "geometric"].includes(gridOf(method));
  return isBlankMin ? { ...method, smin: undefined } : method;
}

const methods = { backward: new WeakMap<Options, Method>(), forward: new WeakMap<Options, Method>() };

export function readMethod(options: Options, solve: Solve): Method {
  let method = methods[solve].get(options);
  if (method) return method;
  const scheme = options.get("scheme") ?? "auto";
  method = scheme === "auto" ? autoMethod(options, solve) : namedMethod(scheme, options, solve);
  methods[solve].set(options, method);
  return method;
}
