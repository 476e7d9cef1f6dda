/** Two-colour scales, the one kind of conditional format that the playground offers. */
import { Rectangle, type IRange, type Worksheet } from "@univerjs/core";
import {
  AddConditionalRuleMutation,
  CFRuleType,
  CFValueType,
  ConditionalFormattingRuleModel,
  ConditionalFormattingViewModel,
  DeleteConditionalRuleMutation,
  type IConditionFormattingRule,
} from "@univerjs/sheets-conditional-formatting";
import type { Spreadsheet } from "./spreadsheet";

export interface ColorScale {
  readonly range: IRange;
  readonly low: string;
  readonly high: string;
}

function rulesOf({ injector, unitId }: Spreadsheet, sheet: Worksheet): IConditionFormattingRule[] {
  return injector.get(ConditionalFormattingRuleModel).getSubunitRules(unitId, sheet.getSheetId()) ?? [];
}

export function addColorScale(
  spreadsheet: Spreadsheet,
  sheet: Worksheet,
  { range, low, high }: ColorScale,
): void {
  const config = [
    { index: 0, color: low, value: { type: CFValueType.min } },
    { index: 1, color: high, value: { type: CFValueType.max } },
  ];
  const scale = { type: CFRuleType.colorScale, config };
  const rule = { cfId: crypto.randomUUID(), ranges: [range], stopIfTrue: false, rule: scale };
  spreadsheet.run(AddConditionalRuleMutation, { rule }, sheet);
}

/** The oldest first. */
export function colorScalesOf(spreadsheet: Spreadsheet, sheet: Worksheet): ColorScale[] {
  return [...rulesOf(spreadsheet, sheet)].reverse().flatMap(({ ranges, rule }) => {
    if (rule.type !== CFRuleType.colorScale) return [];
    const colors = rule.config.map(({ color }) => color);
    return ranges.map((range) => ({ range, low: colors[0], high: colors[colors.length - 1] }));
  });
}

export function clearColorScales(spreadsheet: Spreadsheet, sheet: Worksheet, cleared: IRange): void {
  for (const rule of [...rulesOf(spreadsheet, sheet)]) {
    if (!rule.ranges.some((range) => Rectangle.intersects(range, cleared))) continue;
    spreadsheet.run(DeleteConditionalRuleMutation, { cfId: rule.cfId }, sheet);
    const ranges = rule.ranges.flatMap((range) => Rectangle.subtract(range, cleared));
    if (ranges.length > 0) spreadsheet.run(AddConditionalRuleMutation, { rule: { ...rule, ranges } }, sheet);
  }
}

interface ViewModelInternals {
  _createRuleCalculateUnitInstance(...args: unknown[]): { _context: RuleContext } | undefined;
}

interface RuleContext {
  readonly worksheet: Worksheet;
  getCellValue(row: number, column: number): unknown;
}

/** Univer's rules read the sheet's own cells, so they would paint only the first cell of a spill. */
export function paintSpills(spreadsheet: Spreadsheet): void {
  const { injector, unitId, workbook, calculation } = spreadsheet;
  const viewModel = injector.get(ConditionalFormattingViewModel);
  const internals = viewModel as unknown as ViewModelInternals;
  const create = internals._createRuleCalculateUnitInstance.bind(internals);
  internals._createRuleCalculateUnitInstance = (...args): ReturnType<typeof create> => {
    const unit = create(...args);
    if (!unit) return unit;
    const { worksheet, getCellValue } = unit._context;
    unit._context.getCellValue = (row, column): unknown =>
      spreadsheet.spilledCell(worksheet, row, column) ?? getCellValue(row, column);
    return unit;
  };
  calculation.passed.subscribe(() => {
    for (const sheet of workbook.getSheets()) {
      for (const { cfId } of rulesOf(spreadsheet, sheet))
        viewModel.markRuleDirty(unitId, sheet.getSheetId(), cfId);
    }
  });
}
