import { Select } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { FieldKey } from "./fields";
import { Labelled } from "./labelled";
import { useInputs } from "./store";

interface ChoiceFieldProps {
  readonly field: FieldKey;
  readonly label: string;
  readonly span?: number;
  /** The label of each value. */
  readonly choices: Readonly<Record<string, string>>;
}

/** An input that is one of a few words. */
export function ChoiceField({ field, label, span, choices }: ChoiceFieldProps): ReactElement {
  const { inputs, setInput } = useInputs();
  return (
    <Labelled label={label} span={span}>
      {(id) => (
        <Select
          id={id}
          size="small"
          select={{ style: { minWidth: 0 } }}
          value={inputs[field].text}
          onChange={(_, { value }) => setInput(field, { text: value })}
        >
          {Object.entries(choices).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </Select>
      )}
    </Labelled>
  );
}
