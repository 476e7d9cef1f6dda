/** The strip above a tab's footer: the selected cell's error, and how the last command ended. */
import { Button, Link, makeStyles } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import { useWorkbook } from "../hooks/use-workbook";
import { readSelectedError, type SelectedError } from "../workbook/selected-error";
import { enterFormulas } from "../workbook/write";
import { useActions } from "./actions";
import { Message } from "./message";

const useStyles = makeStyles({
  strip: {
    display: "flex",
    flexDirection: "column",
    gap: "6px",
    padding: "6px 12px",
    ":empty": { display: "none" },
  },
});

function CellError({ address, code, message, source }: SelectedError): ReactElement {
  const { run } = useActions();
  return (
    <Message intent={message ? "error" : "warning"} title={`${code} in ${address}:`}>
      {message ?? (
        <>
          Strikegrid has no message for this cell. The error may date from before the workbook was opened, or
          come from another part of the formula.{" "}
          <Link inline style={{ font: "inherit" }} onClick={() => void run(() => enterFormulas([source]))}>
            Calculate it again
          </Link>
        </>
      )}
    </Message>
  );
}

export function Reports(): ReactElement {
  const { report, dismiss } = useActions();
  const selected = useWorkbook(readSelectedError, "selection").value;
  const close = (
    <Button
      appearance="transparent"
      size="small"
      aria-label="Dismiss"
      icon={<DismissRegular />}
      onClick={dismiss}
    />
  );
  return (
    <div className={useStyles().strip}>
      {selected && <CellError {...selected} />}
      {report && (
        <Message intent={report.intent} corner={close}>
          {report.text}
        </Message>
      )}
    </div>
  );
}
