/** A function's message as the pane shows it: in terms of its fields, with a button where one mends it. */
import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { dateSerial } from "../../functions/cells/date";
import { type FieldKey, FIELDS, labelOf } from "../inputs/fields";
import { useInputs } from "../inputs/store";
import { setValuationDate, showDay } from "../market/valuation-date";
import { CommandButton } from "./command-button";
import { Message } from "./message";
import { useNavigation } from "./navigation";

/** Such as: Add "exercise=monthly" or "exercise=3M, 6M" to the terms */
const ADD_OPTION =
  /\b([Aa])dd "([a-z ]+)=[^"]*"(?:,? or "\2=[^"]*")*(?: (?:to|in) (?:the )?(?:terms|settings))?/g;

/** Such as: terms must say which delta is meant */
const MUST_SAY = /^terms must say which/;
/** Such as: "underlying=future" */
const OPTION = /"([a-z ]+)=([^"]*)"/g;

/** The options that a form offers in a list. */
const LISTS = ["delta", "butterfly", "style", "underlying"];

/** `fields` are those on show. Where none of them is `today`, that is the valuation date. */
export function inPaneWords(message: string, fields: readonly FieldKey[]): string {
  const keyOf = (name: string): FieldKey | undefined => fields.find((field) => FIELDS[field].name === name);
  const added = message.replace(ADD_OPTION, (whole, initial: string, name: string) => {
    const key = keyOf(name);
    const mend = key
      ? `${LISTS.includes(name) ? "Choose" : "Fill in"} “${labelOf(key)}”`
      : name === "today"
        ? "Set the valuation date"
        : whole;
    return initial === "a" ? mend.charAt(0).toLowerCase() + mend.slice(1) : mend;
  });
  return added.replace(MUST_SAY, "Choose which").replace(OPTION, (whole, name: string, value: string) => {
    const key = LISTS.includes(name) && keyOf(name);
    if (!key || !value) return whole;
    return MUST_SAY.test(message) ? `“${value}”` : `“${value}” under “${labelOf(key)}”`;
  });
}

function systemDate(): number {
  const now = new Date();
  return dateSerial(now.getFullYear(), now.getMonth() + 1, now.getDate())!;
}

export function Refusal({
  message,
  fields = [],
}: {
  message: string;
  fields?: readonly FieldKey[];
}): ReactElement {
  const { saved, inUse } = useInputs().market;
  const show = useNavigation();
  const date = (inUse && saved?.date) || systemDate();
  const needsDate = message.includes("today=") && !fields.includes("quotesDate");
  const actions = (
    <>
      <CommandButton
        minor
        command={(ask) => setValuationDate(date, ask)}
      >{`Use ${showDay(date)}`}</CommandButton>
      <Button size="small" onClick={() => show("Settings")}>
        Choose a date
      </Button>
    </>
  );
  return (
    <Message intent="error" actions={needsDate && actions}>
      {inPaneWords(message, fields)}
    </Message>
  );
}
