/** The names under which a workbook keeps what the pane sets. Saved formulas depend on them, so they are fixed. */

/** Two columns: the name of an option, and its value or the word "default". */
export const SETTINGS_NAME = "FD_Settings";

/** Anything that can be a `vol`: one cell with a number or a formula's text, or a table. */
export const VOL_NAME = "FD_Vol";
