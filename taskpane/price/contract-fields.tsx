/** The Price tab's form: the terms that the type needs, and then the market. */
import { Link } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { ChoiceField } from "../inputs/choice-field";
import { type FieldKey, labelOf } from "../inputs/fields";
import { InputField } from "../inputs/input-field";
import { MarketFields } from "../inputs/market-fields";
import { useInputs } from "../inputs/store";
import { isMarketKey } from "../market/standing";
import { Fields } from "../parts/layout";

// prettier-ignore
const TYPES = [
  "european call", "european put", "american call", "american put", "bermudan call", "bermudan put",
  "digital call", "digital put", "asset-or-nothing call", "asset-or-nothing put",
  "up-and-out call", "up-and-in call", "down-and-out call", "down-and-in call",
  "up-and-out put", "up-and-in put", "down-and-out put", "down-and-in put",
  "double-knock-out call", "double-knock-out put", "double-knock-in call", "double-knock-in put",
  "up one-touch", "down one-touch", "double one-touch", "up no-touch", "down no-touch", "double no-touch",
  "asian call", "asian put", "lookback call", "lookback put", "floating lookback call", "floating lookback put",
  "autocall",
];

const CHECKS = ["continuous", "daily", "weekly", "monthly"];
const SCHEDULES = ["monthly", "quarterly", "semiannual", "annual"];

const SUGGESTIONS: Partial<Record<FieldKey, readonly string[]>> = {
  monitoring: CHECKS,
  knockInChecks: ["expiry", ...CHECKS],
  paid: ["expiry", "hit"],
  exercise: SCHEDULES,
  fixings: ["daily", "weekly", ...SCHEDULES],
  observations: SCHEDULES,
};

const CHOICES: Partial<Record<FieldKey, Record<string, string>>> = {
  memory: { "": "Off", on: "On" },
  knockedIn: { "": "Not yet", yes: "Yes" },
};

/** These hold a list or a long word, and take half a row at least. */
const WIDE: readonly FieldKey[] = [
  "monitoring",
  "window",
  "exercise",
  "fixings",
  "observations",
  "trigger",
  "knockInChecks",
  "paid",
];

/** How many of the six columns each field takes, so that every row is full. */
function spansOf(keys: readonly FieldKey[]): number[] {
  const spans: number[] = [];
  for (let first = 0; first < keys.length; first = spans.length) {
    const three = keys.slice(first, first + 3);
    const size =
      three.length === 3 && !three.some((key) => WIDE.includes(key)) ? 3 : Math.min(three.length, 2);
    spans.push(...Array<number>(size).fill(6 / size));
  }
  return spans;
}

export function ContractFields({ fields }: { fields: readonly FieldKey[] }): ReactElement {
  const { inputs } = useInputs();
  const [hasMore, setHasMore] = useState(inputs.terms.text !== "");
  const keys = fields.filter((key) => key !== "type" && key !== "terms" && !isMarketKey(key));
  const spans = spansOf(keys);
  const more = !hasMore && (
    <Link style={{ font: "inherit" }} onClick={() => setHasMore(true)}>
      More terms
    </Link>
  );
  return (
    <Fields>
      <InputField field="type" span={6} suggestions={TYPES} aside={more} />
      {keys.map((key, i) =>
        CHOICES[key] ? (
          <ChoiceField key={key} field={key} span={spans[i]} label={labelOf(key)} choices={CHOICES[key]} />
        ) : (
          <InputField
            key={key}
            field={key}
            span={spans[i]}
            suggestions={SUGGESTIONS[key]}
            label={key === "barrier" && keys.includes("upper") ? "Lower barrier" : undefined}
          />
        ),
      )}
      {hasMore && <InputField field="terms" span={6} unlinked />}
      <MarketFields />
    </Fields>
  );
}
