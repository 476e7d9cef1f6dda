/**
 * Watches Univer's formula engine and drives it until nothing changes any more. The engine runs one
 * calculation for each edit; asynchronous functions and chained spills need further ones, which are
 * asked for here.
 */
import { ICommandService, type ICommandInfo, type IExecutionOptions } from "@univerjs/core";
import type { Injector, IRange } from "@univerjs/core";
import {
  FormulaCalculationTriggerService,
  IActiveDirtyManagerService,
  IFormulaRuntimeService,
  Lexer,
  SetFormulaCalculationNotificationMutation,
  SetTriggerFormulaCalculationStartMutation,
  type FunctionVariantType,
  type ISetFormulaCalculationNotificationMutation,
} from "@univerjs/engine-formula";
import { Subject } from "rxjs";
import { errorValue } from "./values";

export interface Place {
  readonly sheetId: string;
  readonly row: number;
  readonly column: number;
}

export function keyOf({ sheetId, row, column }: Place): string {
  return `${sheetId}:${row}:${column}`;
}

/** Sees a formula's value before it is stored, and returns the value to store. */
export type ResultFilter = (value: FunctionVariantType, place: Place) => FunctionVariantType;

interface TriggerInternals {
  _executionInProgress: boolean;
  _hasPendingCalculation: boolean;
  _waitingCommandQueue: unknown[];
}

const POLL_MILLISECONDS = 10;

export const CIRCULAR = errorValue("#REF!", "The formula depends on its own result.");

export class Calculation {
  /** The workbook was edited, so a new round of calculations begins. */
  readonly edited = new Subject<void>();
  /** One calculation has ended and its results are in the cells. */
  readonly passed = new Subject<void>();
  readonly filters: ResultFilter[] = [];
  /** Each says whether work is under way outside the engine. */
  readonly waits: (() => boolean)[] = [];

  private readonly commands: ICommandService;
  private readonly runtime: IFormulaRuntimeService;
  private readonly trigger: TriggerInternals;
  private dirty: { unitId: string; sheetId: string; range: IRange }[] = [];

  constructor(
    readonly injector: Injector,
    readonly unitId: string,
  ) {
    this.commands = injector.get(ICommandService);
    this.runtime = injector.get(IFormulaRuntimeService);
    this.trigger = injector.get(FormulaCalculationTriggerService) as unknown as TriggerInternals;
    this.filterResults();
    this.commands.onCommandExecuted((command, options) => this.observe(command, options));
  }

  /** The cell whose formula is being evaluated. */
  get place(): Place {
    const { currentSubUnitId, currentRow, currentColumn } = this.runtime;
    return { sheetId: currentSubUnitId, row: currentRow, column: currentColumn };
  }

  get busy(): boolean {
    const { _executionInProgress, _hasPendingCalculation, _waitingCommandQueue } = this.trigger;
    const queued = _hasPendingCalculation || _waitingCommandQueue.length > 0 || this.dirty.length > 0;
    return _executionInProgress || queued || this.waits.some((waiting) => waiting());
  }

  async settled(): Promise<void> {
    do await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    while (this.busy);
  }

  /** Recalculates the formulas in a range and those that read it. A running calculation ends first. */
  recalculate(sheetId: string, range: IRange): void {
    if (this.dirty.length === 0) setTimeout(() => this.flush());
    this.dirty.push({ unitId: this.unitId, sheetId, range });
  }

  /** Parses and evaluates every formula again. A parsed formula holds its names' old meanings. */
  recalculateAll(): void {
    const lexer = this.injector.get(Lexer) as unknown as { _cacheService: { clearCompiled(): void } };
    lexer._cacheService.clearCompiled();
    this.start({ forceCalculation: true });
  }

  private flush(): void {
    if (this.dirty.length === 0 || this.trigger._executionInProgress) return;
    this.start({ dirtyRanges: this.dirty });
    this.dirty = [];
  }

  private start(dirty: object): void {
    this.commands.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, dirty, {
      onlyLocal: true,
    });
  }

  private filterResults(): void {
    const store = this.runtime.setRuntimeData.bind(this.runtime);
    this.runtime.setRuntimeData = (value): void => {
      const { place } = this;
      store(this.filters.reduce((filtered, filter) => filter(filtered, place), value));
    };
    // Univer leaves the last value, or 0, in the cells of a circular reference.
    this.runtime.preserveCurrentCellData = (): void => this.runtime.setRuntimeData(CIRCULAR);
  }

  private observe(command: Readonly<ICommandInfo>, options?: IExecutionOptions): void {
    if (command.id === SetTriggerFormulaCalculationStartMutation.id) return;
    if (command.id === SetFormulaCalculationNotificationMutation.id) {
      if ((command.params as ISetFormulaCalculationNotificationMutation).stageInfo) return;
      this.passed.next();
      setTimeout(() => this.flush());
      return;
    }
    const conversion = this.injector.get(IActiveDirtyManagerService).get(command.id);
    if (!conversion || conversion.shouldTrigger?.(command, options) === false) return;
    const dirty = conversion.getDirtyData(command);
    const restructured = dirty.clearDependencyTreeCache ?? dirty.dirtyNameMap ?? dirty.dirtyDefinedNameMap;
    if (restructured || dirty.dirtyRanges) this.edited.next();
    // Cells may have moved, and what is remembered about a formula is remembered by its place.
    if (restructured) this.recalculateAll();
  }
}
