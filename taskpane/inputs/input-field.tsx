/** An input that is typed, or taken from the selected cells, which it then follows. */
import {
  Button,
  Combobox,
  Input,
  makeStyles,
  mergeClasses,
  Option,
  tokens,
} from "@fluentui/react-components";
import { DismissRegular, TableCursorRegular } from "@fluentui/react-icons";
import { type ReactElement, useCallback } from "react";
import { type InputCell, isErrorCell } from "../../functions/cells/values";
import { useWorkbook } from "../hooks/use-workbook";
import { useActions } from "../parts/actions";
import { VOL_NAME } from "../stored/names";
import { capitalised, percent } from "../text";
import { a1, parsePlace, plain } from "../workbook/address";
import { readReference } from "../workbook/read";
import { selectedBlockReference, selectedCellReference } from "../workbook/selection";
import { type FieldKey, FIELDS } from "./fields";
import { isOneCell } from "./input-block";
import { Labelled } from "./labelled";
import { useInputs } from "./store";

const useStyles = makeStyles({
  control: {
    minWidth: 0,
    paddingRight: 0,
    "& input": { minWidth: 0, width: "100%", textOverflow: "ellipsis" },
  },
  linked: { backgroundColor: tokens.colorBrandBackground2 },
  pair: { display: "grid", gridTemplateColumns: "minmax(0, 1fr) auto" },
  button: { color: tokens.colorNeutralForeground3, height: "22px", "& svg": { fontSize: "16px" } },
});

function shown(cell: InputCell, asPercent: boolean): string {
  if (isErrorCell(cell)) return cell.code;
  if (typeof cell !== "number") return String(cell ?? "");
  return asPercent ? percent(cell) : String(Number(cell.toPrecision(8)));
}

/** The value of the one cell that an input refers to. */
function useLinkedCell(link: string | undefined): InputCell {
  const read = useCallback(
    async () => (link && isOneCell(link) ? (await readReference(link))[0][0] : null),
    [link],
  );
  return useWorkbook(read).value;
}

function LinkButton({ field, label }: { field: FieldKey; label: string }): ReactElement {
  const { inputs, setInput } = useInputs();
  const { run } = useActions();
  const { text, link, file } = inputs[field];
  const { block } = FIELDS[field];
  const take = async (): Promise<void> =>
    setInput(field, { text, link: await (block ? selectedBlockReference() : selectedCellReference()) });
  const taken = link ?? file?.name;
  const purpose = taken
    ? `Stop taking ${label} from ${plain(taken)}`
    : `Take ${label} from the selected ${block ? "cells" : "cell"}`;
  return (
    <Button
      appearance="transparent"
      size="small"
      className={useStyles().button}
      icon={taken ? <DismissRegular /> : <TableCursorRegular />}
      title={purpose}
      aria-label={purpose}
      onClick={() => (taken ? setInput(field, { text }) : void run(take))}
    />
  );
}

interface InputFieldProps {
  readonly field: FieldKey;
  readonly span?: number;
  readonly label?: string;
  /** Offered in a list. Anything else can still be typed. */
  readonly suggestions?: readonly string[];
  /** Whether it can only come from cells or a file. */
  readonly untyped?: boolean;
}

export function InputField({
  field,
  span,
  label: given,
  suggestions,
  untyped,
}: InputFieldProps): ReactElement {
  const styles = useStyles();
  const { inputs, setInput } = useInputs();
  const { text, link, file } = inputs[field];
  const { name, placeholder, numberFormat, label: declared } = FIELDS[field];
  const label = given ?? declared ?? capitalised(name);
  const cell = useLinkedCell(link);
  const oneCell = link !== undefined && isOneCell(link);
  const taken = oneCell ? shown(cell, numberFormat !== undefined) : (file?.name ?? (link && plain(link)));
  const button = <LinkButton field={field} label={label.toLowerCase()} />;
  const type = (typed: string): void => {
    const namesVol = field === "vol" && typed.trim().toLowerCase() === VOL_NAME.toLowerCase();
    setInput(field, namesVol ? { text: "", link: VOL_NAME } : { text: typed });
  };
  return (
    <Labelled
      label={label}
      span={span}
      aside={oneCell && <span title={plain(link)}>{a1(parsePlace(link))}</span>}
    >
      {(id) =>
        suggestions && taken === undefined ? (
          <div className={styles.pair}>
            <Combobox
              id={id}
              freeform
              size="small"
              className={styles.control}
              placeholder={placeholder}
              value={text}
              selectedOptions={[text]}
              onChange={(event) => type(event.target.value)}
              onOptionSelect={(_, { optionValue }) => optionValue && type(optionValue)}
            >
              {suggestions.map((suggestion) => (
                <Option key={suggestion}>{suggestion}</Option>
              ))}
            </Combobox>
            {button}
          </div>
        ) : (
          <Input
            id={id}
            size="small"
            className={mergeClasses(styles.control, taken !== undefined && styles.linked)}
            autoComplete="off"
            spellCheck={false}
            placeholder={placeholder}
            readOnly={untyped || taken !== undefined}
            value={taken ?? text}
            onChange={(_, { value }) => type(value)}
            contentAfter={button}
          />
        )
      }
    </Labelled>
  );
}
