import { note, title } from "../workbook/house-style";
import type { Patch, Style } from "../workbook/layout";

/** Every example opens with a title in A1 and a line that says what to try in A2. */
export const heading = (text: string, line: string): Patch => ({ at: "A1", rows: [[text], [line]] });

export const HEADING_STYLES: readonly Style[] = [title("A1"), note("A2")];
