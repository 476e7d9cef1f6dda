/** Excel.Range. */
import type { IRange, Worksheet } from "@univerjs/core";
import { SetWorksheetColWidthMutation } from "@univerjs/sheets";
import type { CellStyle } from "../saved/format";
import { PIXELS_PER_POINT } from "../saved/sheet-data";
import { toStyleData } from "../saved/styles";
import { showReference } from "../spreadsheet/addresses";
import { addColorScale, clearColorScales } from "../spreadsheet/color-scales";
import { select } from "../spreadsheet/selection";
import { isError, rangeAt, sizeOf, tabulate } from "../spreadsheet/values";
import { ClientObject, ValueObject, type Batch, type Host } from "./client-object";
import { type Entry, fromEntry, toEntry, typeOf } from "./entries";
import { ERRORS } from "./quirks";

export interface Area {
  readonly sheet: Worksheet;
  readonly range: IRange;
}

interface Criterion {
  readonly type: string;
  readonly color: string;
}

/** Excel refuses to send or take more at once. */
const MOST_CELLS = 5_000_000;

function eachCell(at: (host: Host, sheet: Worksheet, row: number, column: number) => unknown) {
  return ({ sheet, range }: Area, host: Host): unknown[][] | null => {
    const [rows, columns] = sizeOf(range);
    if (rows * columns > MOST_CELLS) return null;
    return tabulate(rows, columns, (r, c) => at(host, sheet, range.startRow + r, range.startColumn + c));
  };
}

const READERS = {
  address: ({ sheet, range }: Area): string => showReference(sheet.getName(), range),
  values: eachCell(({ spreadsheet, quirks }, ...cell) =>
    toEntry(spreadsheet.valueAt(...cell), quirks.has("german")),
  ),
  valueTypes: eachCell(({ spreadsheet }, ...cell) => typeOf(spreadsheet.valueAt(...cell))),
  formulas: eachCell(({ spreadsheet }, ...cell) => toEntry(spreadsheet.contentAt(...cell))),
  numberFormat: eachCell((_, sheet, row, column) => sheet.getCellStyle(row, column)?.n?.pattern ?? "General"),
};

export class Range extends ClientObject<Area> {
  constructor(batch: Batch, find: () => Area | null) {
    super(batch, find, READERS);
    Object.seal(this);
  }

  get address(): unknown {
    return this.read("address");
  }

  get valueTypes(): unknown {
    return this.read("valueTypes");
  }

  get values(): unknown {
    return this.read("values");
  }

  set values(entries: unknown) {
    this.formulas = entries;
  }

  get formulas(): unknown {
    return this.read("formulas");
  }

  set formulas(entries: unknown) {
    this.change(({ sheet, range }) => {
      const { startRow, startColumn } = range;
      // null leaves a cell as it is.
      const contents = this.shaped<Entry | null>(entries, range).map((row, r) =>
        row.map((entry, c) =>
          entry === null
            ? this.spreadsheet.contentAt(sheet, startRow + r, startColumn + c)
            : fromEntry(this.batch, entry),
        ),
      );
      this.spreadsheet.write(sheet, startRow, startColumn, contents);
    }, entries);
  }

  get numberFormat(): unknown {
    return this.read("numberFormat");
  }

  set numberFormat(formats: unknown) {
    this.change(({ sheet, range }) => {
      const patterns = this.shaped<string>(formats, range);
      this.spreadsheet.setCells(sheet, range, (r, c) => ({
        s: toStyleData({ numberFormat: patterns[r][c] }),
      }));
    }, formats);
  }

  get format(): object {
    const style = (property: keyof CellStyle) => (value: unknown) => this.paint({ [property]: value });
    const font = { bold: style("bold"), italic: style("italic"), size: style("size"), color: style("color") };
    return this.settable(
      {
        horizontalAlignment: style("align"),
        wrapText: style("wrap"),
        columnWidth: (points: number) => this.widen(points),
      },
      {
        font: this.settable(font),
        fill: this.settable({ color: style("fill") }),
        borders: { getItem: (edge: string) => this.border(edge) },
      },
    );
  }

  get conditionalFormats(): object {
    const criteria = ({ minimum, maximum }: { minimum: Criterion; maximum: Criterion }): void =>
      this.change(({ sheet, range }) => {
        this.offered(`${minimum.type} to ${maximum.type}`, "LowestValue to HighestValue");
        addColorScale(this.spreadsheet, sheet, { range, low: minimum.color, high: maximum.color });
      });
    return {
      add: (type: string): object => {
        this.offered(type, "ColorScale");
        return { colorScale: this.settable({ criteria }) };
      },
    };
  }

  clear(): void {
    this.change(({ sheet, range }) => {
      this.spreadsheet.setCells(sheet, range, () => null);
      clearColorScales(this.spreadsheet, sheet, range);
    });
  }

  select(): void {
    this.act(({ sheet, range }) => select(this.spreadsheet, sheet, range));
  }

  getUsedRangeOrNullObject(valuesOnly: boolean): Range {
    this.offered(String(valuesOnly), "true");
    return this.part(({ sheet, range }) => this.spreadsheet.usedRange(sheet, range));
  }

  getSpillParentOrNullObject(): Range {
    return this.part((cell) => {
      const spill = this.spillAround(cell);
      return spill && rangeAt(spill.startRow, spill.startColumn);
    });
  }

  getSpillingToRangeOrNullObject(): Range {
    return this.part((cell) => {
      const spill = this.spillAround(cell);
      return spill?.startRow === cell.range.startRow && spill.startColumn === cell.range.startColumn
        ? spill
        : null;
    });
  }

  /** What `workbook.functions.error_Type` gives for this cell. */
  errorType(): object {
    return new ValueObject(
      this.batch,
      this.derive((area) => area),
      ({ sheet, range }) => {
        const value = this.spreadsheet.valueAt(sheet, range.startRow, range.startColumn);
        return isError(value) ? Object.keys(ERRORS).indexOf(value.code) + 1 : null;
      },
    );
  }

  private spillAround({ sheet, range }: Area): IRange | null {
    if (sizeOf(range).some((size) => size > 1))
      this.batch.fail("InvalidOperation", "The range is not one cell.");
    return this.spreadsheet.spillAround(sheet, range.startRow, range.startColumn);
  }

  private part(find: (area: Area) => IRange | null): Range {
    return new Range(
      this.batch,
      this.derive((area) => {
        const range = find(area);
        return range && { sheet: area.sheet, range };
      }),
    );
  }

  private change(action: (area: Area) => void, data?: unknown): void {
    this.act((area) => {
      this.batch.checkWritable(area.sheet);
      action(area);
    }, data);
  }

  private shaped<T>(rows: unknown, range: IRange): T[][] {
    const [height, width] = sizeOf(range);
    const isRow = (row: unknown): boolean => Array.isArray(row) && row.length === width;
    if (Array.isArray(rows) && rows.length === height && rows.every(isRow)) return rows;
    const message = "The number of rows or columns in the input array doesn't match the size of the range.";
    return this.batch.fail("InvalidArgument", message);
  }

  private paint(style: CellStyle, part = (range: IRange): IRange => range): void {
    this.change(({ sheet, range }) =>
      this.spreadsheet.setCells(sheet, part(range), () => ({ s: toStyleData(style) })),
    );
  }

  private border(edge: string): object {
    this.offered(edge, "EdgeBottom");
    const rule = (color: string): void =>
      this.paint({ borders: { bottom: { line: "thin", color } } }, (range) => ({
        ...range,
        startRow: range.endRow,
      }));
    const style = (line: string): void => {
      this.offered(line, "Continuous");
      rule("#000000");
    };
    return this.settable({ style, color: rule });
  }

  private widen(points: number): void {
    this.change(({ sheet, range }) => {
      const columns = { ...range, startRow: 0, endRow: 0 };
      this.spreadsheet.grow(sheet.getSheetId(), columns);
      const colWidth = points * PIXELS_PER_POINT;
      this.spreadsheet.run(SetWorksheetColWidthMutation, { ranges: [columns], colWidth }, sheet);
    });
  }

  private offered(given: string, only: string): void {
    if (given !== only)
      this.batch.fail("NotImplemented", `The playground has "${only}" here, and not "${given}".`);
  }
}
