import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { CommandButton } from "../parts/command-button";
import { Note, Page } from "../parts/layout";
import { ensureSettings } from "../stored/settings";
import { parseArea } from "../workbook/address";
import type { SheetPlan } from "../workbook/layout";
import { addSheet, goTo } from "../workbook/write";
import { EXAMPLES } from ".";

const useStyles = makeStyles({
  list: { gridColumn: "1 / -1", listStyle: "none", margin: "-8px 0 0", padding: 0 },
  item: {
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr) auto",
    alignItems: "center",
    gap: "12px",
    padding: "10px 0",
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  title: { margin: "0 0 2px", fontSize: tokens.fontSizeBase300, fontWeight: tokens.fontWeightSemibold },
});

async function build(plan: SheetPlan): Promise<string> {
  await ensureSettings();
  const sheet = await addSheet(plan);
  await goTo({ sheet, ...parseArea("A1") });
  return `Added the sheet ${sheet}.`;
}

export function ExamplesTab(): ReactElement {
  const styles = useStyles();
  return (
    <Page
      footer={<Note>Each example is a new sheet of live formulas. Your other sheets stay as they are.</Note>}
    >
      <ul className={styles.list}>
        {EXAMPLES.map(({ title, summary, sheet }) => (
          <li key={title} className={styles.item}>
            <div>
              <h2 className={styles.title}>{title}</h2>
              <Note>{summary}</Note>
            </div>
            <CommandButton minor label={`Add sheet: ${title}`} command={() => build(sheet)}>
              Add sheet
            </CommandButton>
          </li>
        ))}
      </ul>
    </Page>
  );
}
