/** Which stepper takes each step of a march, and the levels that it keeps. */
import type { Equation, Step, Stepper } from "../equation";
import { STEPPERS, type StepperFactory } from "../table";
import type { Settings } from "../planning/settings";

/** Where a step lies in its march. */
export interface Position {
  /** The steps taken since the march began, and since the last date. */
  readonly sinceStart: number;
  readonly sinceDate: number;
  /** Whether something happened to the solution on that date. */
  readonly afterEvent: boolean;
}

export class Stepping {
  /** How many known levels a step can read. */
  readonly depth: number;
  /** How many steps at the start can differ from the rest. */
  readonly opening: number;
  private readonly damping: number;
  private readonly made = new Map<StepperFactory, Stepper>();

  constructor(
    private readonly equation: Equation,
    private readonly settings: Pick<Settings, "method" | "row" | "stepper">,
  ) {
    this.depth = settings.stepper.history?.levels ?? 1;
    this.damping = settings.method.damping || (settings.row.damper?.steps ?? 0);
    this.opening = Math.max(this.depth - 1, this.damping);
  }

  stepperAt(position: Position): Stepper {
    const create = this.choose(position);
    const stepper = this.made.get(create) ?? create(this.equation);
    this.made.set(create, stepper);
    return stepper;
  }

  private choose({ sinceStart, sinceDate, afterEvent }: Position): StepperFactory {
    const { damper } = this.settings.row;
    const { create, history } = this.settings.stepper;
    if (sinceStart < this.damping) return damper?.create ?? STEPPERS.implicit.create;
    if (damper && afterEvent && sinceDate < this.damping) return damper.create;
    if (!history || sinceDate >= history.levels - 1) return create;
    // A free boundary leaves no smoothness for a start of higher order to use, and PSOR needs single stages.
    if (this.equation.obstacle) return STEPPERS["tr-bdf2"].create;
    return sinceDate === sinceStart ? history.start : history.restart;
  }
}

/** A solution on its way through time. It holds only the levels that the next step reads. */
export class March {
  private readonly stepping: Stepping;
  private readonly levels: Float64Array[];
  private spare: Float64Array;

  constructor(
    equation: Equation,
    settings: ConstructorParameters<typeof Stepping>[1],
    initial: Float64Array,
  ) {
    this.stepping = new Stepping(equation, settings);
    this.levels = Array.from({ length: this.stepping.depth }, () => initial.slice());
    this.spare = initial.slice();
  }

  /** The newest level, which an event may change in place. */
  get values(): Float64Array {
    return this.levels[0];
  }

  advance(step: Step, position: Position): void {
    const { levels, spare } = this;
    this.stepping.stepperAt(position).advance(step, levels, spare);
    this.spare = levels.pop() as Float64Array;
    levels.unshift(spare);
  }
}
