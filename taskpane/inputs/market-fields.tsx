import { Button, Checkbox, tokens } from "@fluentui/react-components";
import { Fragment, type ReactElement } from "react";
import { useWorkbook } from "../hooks/use-workbook";
import type { MarketKey } from "../market/standing";
import { VOL_NAME } from "../stored/names";
import { findName } from "../workbook/read";
import { labelOf } from "./fields";
import { InputField } from "./input-field";
import { useInputs } from "./store";

const hasSavedVol = async (): Promise<boolean> => (await findName(VOL_NAME)) !== "missing";

function OwnMarket(): ReactElement {
  const { inputs, setInput } = useInputs();
  const { text, link } = inputs.vol;
  const saved = useWorkbook(hasSavedVol).value;
  return (
    <>
      <InputField field="spot" startsRow />
      <InputField field="rate" />
      <InputField field="vol" />
      <InputField field="yield" />
      <InputField field="dividends" span={4} />
      {saved && (
        <Checkbox
          label={{
            children: `Use ${VOL_NAME} as the vol`,
            style: { fontSize: tokens.fontSizeBase200, padding: "6px 0" },
          }}
          style={{ gridColumn: "span 6", margin: "-4px 0 -6px -8px" }}
          checked={link === VOL_NAME}
          onChange={(_, { checked }) => setInput("vol", checked ? { text, link: VOL_NAME } : { text })}
        />
      )}
    </>
  );
}

/** The spot, rate, vol, yield and dividends, which the tabs share. On a saved market, only those that override it. */
export function MarketFields(): ReactElement {
  const { market, choose } = useInputs();
  if (!market.inUse) return <OwnMarket />;
  const restore = (key: MarketKey): void => {
    const { [key]: _, ...overrides } = market.choices.overrides ?? {};
    choose({ overrides });
  };
  return (
    <>
      {market.overridden.map((key) => (
        <Fragment key={key}>
          <InputField field={key} span={3} startsRow label={`Your own ${labelOf(key).toLowerCase()}`} />
          <Button
            size="small"
            style={{ gridColumn: "span 3", alignSelf: "end" }}
            aria-label={`Use the market's ${key}`}
            onClick={() => restore(key)}
          >
            Use the market's
          </Button>
        </Fragment>
      ))}
    </>
  );
}
