/** Puts what an add-in changes on the spreadsheet's own Undo stack. */
import { ICommandService, IUndoRedoService, type IMutationInfo } from "@univerjs/core";
import {
  RemoveDefinedNameMutation,
  SetDefinedNameMutation,
  SetDefinedNameMutationFactory,
} from "@univerjs/engine-formula";
import {
  InsertSheetMutation,
  InsertSheetUndoMutationFactory,
  RemoveSheetMutation,
  SetRangeValuesMutation,
  SetRangeValuesUndoMutationFactory,
  SetWorksheetColumnCountMutation,
  SetWorksheetColWidthMutation,
  SetWorksheetColWidthMutationFactory,
  SetWorksheetRowCountMutation,
  ToggleGridlinesMutation,
} from "@univerjs/sheets";
import {
  AddConditionalRuleMutation,
  AddConditionalRuleMutationUndoFactory,
  DeleteConditionalRuleMutation,
  DeleteConditionalRuleMutationUndoFactory,
} from "@univerjs/sheets-conditional-formatting";
import type { Spreadsheet } from "../spreadsheet/spreadsheet";

/** The mutations that take one back. It is called before that one runs. */
type Inverse = (spreadsheet: Spreadsheet, params: never) => IMutationInfo[];

const INVERSES: Readonly<Record<string, Inverse>> = {
  [SetRangeValuesMutation.id]: ({ injector }, params) => [
    { id: SetRangeValuesMutation.id, params: SetRangeValuesUndoMutationFactory(injector, params) },
  ],
  [InsertSheetMutation.id]: ({ injector }, params) => [
    { id: RemoveSheetMutation.id, params: InsertSheetUndoMutationFactory(injector, params) },
  ],
  [SetDefinedNameMutation.id]: ({ injector }, params) => {
    const before = SetDefinedNameMutationFactory(injector, params);
    return [
      before
        ? { id: SetDefinedNameMutation.id, params: before }
        : { id: RemoveDefinedNameMutation.id, params },
    ];
  },
  [SetWorksheetColWidthMutation.id]: ({ workbook }, params) => {
    const sheet = workbook.getSheetBySheetId((params as { subUnitId: string }).subUnitId)!;
    return [
      { id: SetWorksheetColWidthMutation.id, params: SetWorksheetColWidthMutationFactory(params, sheet) },
    ];
  },
  [ToggleGridlinesMutation.id]: ({ workbook }, params: { subUnitId: string }) => {
    const { showGridlines } = workbook.getSheetBySheetId(params.subUnitId)!.getConfig();
    return [{ id: ToggleGridlinesMutation.id, params: { ...params, showGridlines } }];
  },
  [AddConditionalRuleMutation.id]: ({ injector }, params) => [
    AddConditionalRuleMutationUndoFactory(injector, params),
  ],
  [DeleteConditionalRuleMutation.id]: ({ injector }, params) =>
    DeleteConditionalRuleMutationUndoFactory(injector, params),
  // A sheet that has grown can stay so, but Redo has to grow a new one again.
  [SetWorksheetRowCountMutation.id]: () => [],
  [SetWorksheetColumnCountMutation.id]: () => [],
};

/** The changes that one Undo takes back. */
export class UndoStep {
  private undoMutations: IMutationInfo[] = [];
  private redoMutations: IMutationInfo[] = [];

  constructor(private readonly spreadsheet: Spreadsheet) {}

  record(change: () => void): void {
    const listener = this.spreadsheet.injector
      .get(ICommandService)
      .beforeCommandExecuted((command, options) => {
        const inverse = INVERSES[command.id];
        if (!inverse || options?.onlyLocal) return;
        this.undoMutations.unshift(...inverse(this.spreadsheet, command.params as never));
        this.redoMutations.push({ id: command.id, params: command.params as object });
      });
    try {
      change();
    } finally {
      listener.dispose();
    }
  }

  /** An Excel that can't undo an add-in's changes forgets the user's too. */
  end(canUndo: boolean): void {
    const { undoMutations, redoMutations } = this;
    if (redoMutations.length === 0) return;
    const { injector, unitId } = this.spreadsheet;
    const stack = injector.get(IUndoRedoService);
    if (canUndo) stack.pushUndoRedo({ unitID: unitId, undoMutations, redoMutations });
    else stack.clearUndoRedo(unitId);
    this.undoMutations = [];
    this.redoMutations = [];
  }
}
