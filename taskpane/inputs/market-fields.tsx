import { Checkbox, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useWorkbook } from "../hooks/use-workbook";
import { VOL_NAME } from "../stored/names";
import { findName } from "../workbook/read";
import { InputField } from "./input-field";
import { useInputs } from "./store";

const hasSavedVol = async (): Promise<boolean> => (await findName(VOL_NAME)) !== "missing";

/** The rate, the vol, the yield and the dividends, which the Price and Grid tabs share. */
export function MarketFields(): ReactElement {
  const { inputs, setInput } = useInputs();
  const { text, link } = inputs.vol;
  const saved = useWorkbook(hasSavedVol).value;
  return (
    <>
      <InputField field="rate" />
      <InputField field="vol" />
      <InputField field="yield" />
      <InputField field="dividends" span={saved ? 4 : 6} />
      {saved && (
        <Checkbox
          label={{ children: VOL_NAME, style: { fontSize: tokens.fontSizeBase200, padding: "6px 0" } }}
          aria-label={`Use ${VOL_NAME} as the vol`}
          title="Use the vol saved on the Surface tab"
          style={{ gridColumn: "span 2", alignSelf: "end", marginBottom: -4 }}
          checked={link === VOL_NAME}
          onChange={(_, { checked }) => setInput("vol", checked ? { text, link: VOL_NAME } : { text })}
        />
      )}
    </>
  );
}
