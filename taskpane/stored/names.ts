/** The names under which a workbook keeps what the pane sets. Saved formulas depend on them, so they are fixed. */

/** Two columns: the name of an option, and its value or the word "default". */
export const SETTINGS_NAME = "FD_Settings";

/** Anything that can be a `vol`: one cell with a number or a formula's text, or a table. */
export const VOL_NAME = "FD_Vol";

/** A market's quote list, such as OPTIONCHAIN's result. It is given as `vol`. */
export const MARKET_NAME = "FD_Market";

/** One cell: that market's spot. */
export const SPOT_NAME = "FD_Spot";

/** IMPCURVE of that market, which serves as `rate` and as `yield`. */
export const CURVES_NAME = "FD_Curves";

/** The dividends that its chain was read with. A workbook has it only once a market has had some. */
export const DIVIDENDS_NAME = "FD_Dividends";
