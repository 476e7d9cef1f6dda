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
import { type ReactElement, type ReactNode, useCallback, useState } from "react";
import { isPercentText, numberReadings } from "../../functions/cells/number";
import { type InputCell, isErrorCell } from "../../functions/cells/values";
import { useWorkbook } from "../hooks/use-workbook";
import { useActions } from "../parts/actions";
import { CURVES_NAME, MARKET_NAME, SPOT_NAME, VOL_NAME } from "../stored/names";
import { level, percent } from "../text";
import { plain } from "../workbook/address";
import { readReference } from "../workbook/read";
import { selectedBlockReference, selectedCellReference } from "../workbook/selection";
import { type FieldKey, FIELDS, labelOf } from "./fields";
import { isOneCell } from "./input-block";
import { Labelled } from "./labelled";
import { RowsBelow } from "./rows-below";
import { useInputs } from "./store";

/** The names that can be typed in a field, which then refers to them. */
const NAMES: Partial<Record<FieldKey, readonly string[]>> = {
  spot: [SPOT_NAME],
  rate: [CURVES_NAME],
  yield: [CURVES_NAME],
  vol: [VOL_NAME, MARKET_NAME],
};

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

/** The price that a level stands for, where it was typed as a percent of the spot. */
function usePriceOf(field: FieldKey): string | undefined {
  const { inputs } = useInputs();
  const { text, link } = inputs[field];
  const isShare = FIELDS[field].level && !link && isPercentText(text);
  const linkedSpot = useLinkedCell(isShare ? inputs.spot.link : undefined);
  const spots = numberReadings(inputs.spot.link ? String(linkedSpot) : inputs.spot.text);
  const shares = isShare ? numberReadings(text) : [];
  return spots.length === 1 && shares.length === 1 ? level(spots[0] * shares[0]) : undefined;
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
  /** Whether it can only be typed. */
  readonly unlinked?: boolean;
  /** In place of the declared one. */
  readonly placeholder?: string;
  readonly startsRow?: boolean;
  readonly aside?: ReactNode;
}

export function InputField({
  field,
  span,
  label: given,
  suggestions,
  untyped,
  unlinked,
  placeholder = FIELDS[field].placeholder,
  startsRow,
  aside,
}: InputFieldProps): ReactElement {
  const styles = useStyles();
  const { inputs, setInput } = useInputs();
  const { text, link, file } = inputs[field];
  const { numberFormat } = FIELDS[field];
  const label = given ?? labelOf(field);
  const [isOpen, setIsOpen] = useState(false);
  const price = usePriceOf(field);
  const cell = useLinkedCell(link);
  const oneCell = link !== undefined && isOneCell(link);
  const taken = oneCell ? shown(cell, numberFormat !== undefined) : (file?.name ?? (link && plain(link)));
  const button = unlinked ? undefined : <LinkButton field={field} label={label.toLowerCase()} />;
  const type = (typed: string): void => {
    const name = NAMES[field]?.find((known) => known.toLowerCase() === typed.trim().toLowerCase());
    setInput(field, name ? { text: "", link: name } : { text: typed });
  };
  const control = (
    <Labelled
      label={label}
      span={span}
      startsRow={startsRow}
      aside={oneCell ? <span title={plain(link)}>{plain(link).replace(/.*!/, "")}</span> : (price ?? aside)}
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
              open={isOpen}
              onOpenChange={(_, { open }) => setIsOpen(open)}
              onKeyDown={({ key }) => key === "Tab" && setIsOpen(false)}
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
  return (
    <>
      {control}
      {link && FIELDS[field].block && <RowsBelow field={field} label={label} link={link} />}
    </>
  );
}
