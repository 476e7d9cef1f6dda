/** What a user should know of figures that the functions give without complaint. */
import { Button } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { FieldKey } from "../inputs/fields";
import { useInputs } from "../inputs/store";
import { Message } from "./message";

export interface Caution {
  readonly title: string;
  readonly text: string;
  /** What to type in a field, if that was meant. */
  readonly mend?: { readonly field: FieldKey; readonly text: string };
}

export function Cautions({ of: cautions }: { of: readonly Caution[] }): ReactElement {
  const { setInput } = useInputs();
  return (
    <>
      {cautions.map(({ title, text, mend }) => {
        const button = mend && (
          <Button size="small" onClick={() => setInput(mend.field, { text: mend.text })}>
            Use {mend.text}
          </Button>
        );
        return (
          <Message key={title} intent="warning" title={title} actions={button}>
            {text}
          </Message>
        );
      })}
    </>
  );
}
