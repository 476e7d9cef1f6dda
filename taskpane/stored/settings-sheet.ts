/** The sheet on which a workbook first gets FD_Settings. */
import { NAMED_OPTIONS } from "../../functions/settings/table";
import * as look from "../workbook/house-style";
import type { SheetPlan } from "../workbook/layout";
import { SETTINGS_NAME } from "./names";

/** Written for a value that is not set, because a blank cell can reach a function as 0. */
export const DEFAULT = "default";

export type Setting = (typeof NAMED_OPTIONS)[number];

/** Formulas may refer to the rows of a new FD_Settings, so these keep their places, and later settings follow them. */
// prettier-ignore
const FIRST_ROWS = [
  "today", "scheme", "tolerance", "stepper", "theta", "damping", "spacesteps", "timesteps", "grid", "smin", "smax",
  "stdevs", "stretch", "align", "smoothing", "boundary", "upwind", "american", "knockout", "forward", "solver", "smoothness",
];

const rank = ({ name }: Setting): number =>
  FIRST_ROWS.includes(name) ? FIRST_ROWS.indexOf(name) : FIRST_ROWS.length;

/** The named options that belong to a workbook, and not to one contract or chain. */
export const SETTINGS: readonly Setting[] = NAMED_OPTIONS.filter(
  ({ role }) => role === "setting" || role === "grid",
).sort((a, b) => rank(a) - rank(b));

export function settingsSheet(): SheetPlan {
  const last = 4 + SETTINGS.length;
  const todayRow = 5 + SETTINGS.findIndex(({ name }) => name === "today");
  return {
    name: "Settings",
    columnWidths: [72, 90, 500],
    names: { [SETTINGS_NAME]: `A5:B${last}` },
    patches: [
      {
        at: "A1",
        rows: [
          ["Strikegrid settings"],
          [`The names and values below are ${SETTINGS_NAME}. Edit them here or in the pane.`],
          [],
          ["Name", "Value", "Meaning"],
          ...SETTINGS.map(({ name, description }) => [name, DEFAULT, description]),
        ],
      },
    ],
    styles: [
      look.title("A1"),
      look.note("A2"),
      look.section("A4:C4"),
      look.input(`B5:B${last}`),
      look.left(`B5:B${last}`),
      look.format(`B${todayRow}`, look.DATE),
      look.note(`C5:C${last}`),
    ],
  };
}
