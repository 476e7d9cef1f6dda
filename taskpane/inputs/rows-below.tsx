import { Button } from "@fluentui/react-components";
import { type ReactNode, useCallback } from "react";
import { useWorkbook } from "../hooks/use-workbook";
import { Message } from "../parts/message";
import { a1, plain, reference } from "../workbook/address";
import { grownTable } from "../workbook/grown";
import type { FieldKey } from "./fields";
import { useInputs } from "./store";

interface RowsBelowProps {
  readonly field: FieldKey;
  readonly label: string;
  readonly link: string;
}

/** Says, after the last of a form's fields, that the table behind this one has rows that it does not take. */
export function RowsBelow({ field, label, link }: RowsBelowProps): ReactNode {
  const { inputs, setInput } = useInputs();
  const grown = useWorkbook(useCallback(() => grownTable(link), [link])).value;
  if (!grown) return null;
  const button = (
    <Button
      size="small"
      onClick={() => setInput(field, { text: inputs[field].text, link: reference(grown) })}
    >
      Use {a1(grown)}
    </Button>
  );
  return (
    <div style={{ gridColumn: "span 6", order: 1 }}>
      <Message intent="warning" title={`${label}:`} actions={button}>
        The table goes on under {plain(link)}, and those rows are left out.
      </Message>
    </div>
  );
}
