/** The pane's example sheets as a page of the manual, each with the formulas that it is built on. */
import { WORKSHEET_FUNCTIONS } from "../../functions/worksheet";
import { EXAMPLES } from "../../taskpane/examples";
import { calledFunctions } from "../../taskpane/formulas/calls";
import { a1, parseArea, within } from "../../taskpane/workbook/address";
import { isFormula, type SheetPlan } from "../../taskpane/workbook/layout";
import type { Page } from "./pages";

function functionsIn(formula: string): string[] {
  return [...calledFunctions(formula)].filter((called) =>
    WORKSHEET_FUNCTIONS.some(({ name }) => name === called),
  );
}

function formulasOf({ patches }: SheetPlan): { cell: string; formula: string }[] {
  return patches.flatMap(({ at, rows }) =>
    rows.flatMap((row, down) =>
      row.flatMap((content, across) =>
        isFormula(content) && functionsIn(content.formula).length > 0
          ? { cell: a1(within(parseArea(at), down, across)), formula: content.formula }
          : [],
      ),
    ),
  );
}

export function examplesPage(): Page {
  const sections = EXAMPLES.map(({ title, summary, sheet }) => {
    const formulas = formulasOf(sheet);
    const names = [...new Set(formulas.flatMap(({ formula }) => functionsIn(formula)))];
    const links = names.map((name) => `[${name}](functions/${name.toLowerCase()}.md)`);
    const lines = formulas.map(({ cell, formula }) => `${cell.padEnd(4)} ${formula}`);
    return [`## ${title}`, `${summary} It uses ${links.join(", ")}.`, "```", ...lines, "```"].join("\n");
  });
  const opening = `# Example sheets

Open the pane with **Home > Strikegrid**, go to **Examples**, and press **Add sheet**. Each example is a new sheet of
live formulas, which are listed here by cell.`;
  return {
    path: "docs/example-sheets.md",
    id: "example-sheets",
    markdown: [opening, ...sections].join("\n\n"),
  };
}
