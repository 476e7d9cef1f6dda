import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { Chart } from "../charts/chart";
import { useCalculation } from "../hooks/use-calculation";
import type { FieldKey } from "../inputs/fields";
import { InputField } from "../inputs/input-field";
import { InsertButton } from "../inputs/insert-button";
import { MarketFields } from "../inputs/market-fields";
import { Figures } from "../parts/figures";
import { Fields, Note, Page, Section, Stack } from "../parts/layout";
import { Outcome } from "../parts/outcome";
import { figure } from "../text";
import { drawBoundary, drawProfile, isEverExercised } from "./charts";
import { priceInsertion } from "./contract";
import { calculateGreeks, calculateProfile, type Greeks, type Profile } from "./preview";
import { useContract } from "./use-contract";

// prettier-ignore
const TYPES = [
  "european call", "european put", "american call", "american put", "bermudan call", "bermudan put",
  "digital call", "digital put", "asset-or-nothing call", "asset-or-nothing put",
  "up-and-out call", "up-and-in call", "down-and-out call", "down-and-in call",
  "up-and-out put", "up-and-in put", "down-and-out put", "down-and-in put",
  "double-knock-out call", "double-knock-out put", "double-knock-in call", "double-knock-in put",
  "up one-touch", "down one-touch", "double one-touch", "up no-touch", "down no-touch", "double no-touch",
];

const GREEKS = ["delta", "gamma", "theta/day", "vega/1%", "rho/1%"];

const useStyles = makeStyles({
  card: {
    display: "grid",
    gap: "6px",
    padding: "8px 10px",
    borderRadius: tokens.borderRadiusMedium,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  top: {
    display: "flex",
    flexWrap: "wrap",
    alignItems: "baseline",
    justifyContent: "space-between",
    gap: "0 10px",
  },
  price: {
    fontSize: tokens.fontSizeHero700,
    lineHeight: tokens.lineHeightBase600,
    fontWeight: tokens.fontWeightSemibold,
    fontVariantNumeric: "tabular-nums",
    color: tokens.colorBrandForeground1,
  },
});

function ContractFields({ fields }: { fields: readonly FieldKey[] }): ReactElement {
  const has = (key: FieldKey): boolean => fields.includes(key);
  return (
    <Fields>
      <InputField field="type" span={6} suggestions={TYPES} />
      <InputField field="spot" span={has("strike") ? 2 : 3} />
      {has("strike") && <InputField field="strike" />}
      <InputField field="expiry" span={has("strike") ? 2 : 3} />
      <MarketFields />
      {has("barrier") && (
        <InputField field="barrier" span={3} label={has("upper") ? "Lower barrier" : undefined} />
      )}
      {has("upper") && <InputField field="upper" span={3} />}
      {has("rebate") && <InputField field="rebate" span={3} />}
      {has("payout") && <InputField field="payout" span={3} />}
      {has("monitoring") && (
        <InputField field="monitoring" span={3} suggestions={["continuous", "daily", "weekly", "monthly"]} />
      )}
      {has("paid") && <InputField field="paid" span={3} label="Paid at" suggestions={["expiry", "hit"]} />}
      {has("exercise") && <InputField field="exercise" span={6} suggestions={["monthly", "quarterly"]} />}
    </Fields>
  );
}

function PriceCard({ greeks }: { greeks: Greeks }): ReactElement {
  const styles = useStyles();
  const error = Number(greeks.error);
  return (
    <div className={styles.card}>
      <div className={styles.top}>
        <output aria-label="Price" className={styles.price}>
          {figure(Number(greeks.price))}
        </output>
        <Note>
          {greeks.scheme !== "auto" && `${greeks.scheme}, `}estimated error{" "}
          {error === 0 ? "0" : error.toExponential(1)}
        </Note>
      </div>
      <Figures items={GREEKS.map((name) => [name, figure(Number(greeks[name]))])} />
    </div>
  );
}

function Charts({ profile }: { profile: Profile }): ReactElement {
  const { boundary } = profile;
  return (
    <>
      <Chart label="Value today and payoff against spot" of={profile} draw={drawProfile} />
      {boundary && (
        <Section title="Exercise boundary">
          {isEverExercised(boundary) ? (
            <Chart label="Exercise boundary against time" of={boundary} draw={drawBoundary} height={150} />
          ) : (
            <Note>No spot makes it worth exercising before expiry.</Note>
          )}
        </Section>
      )}
    </>
  );
}

export function PriceTab(): ReactElement {
  const { fields, form } = useContract();
  const greeks = useCalculation(form, calculateGreeks);
  const priced = greeks.status === "done" ? form.value : undefined;
  const profile = useCalculation({ value: priced }, calculateProfile);
  const footer = (
    <>
      <InsertButton build={priced ? (corner) => priceInsertion(priced, corner) : null} />
      <Note>Writes these inputs and a live formula at the selected cell.</Note>
    </>
  );
  return (
    <Page footer={footer}>
      <ContractFields fields={fields} />
      <Stack>
        <Outcome of={greeks}>{(value) => <PriceCard greeks={value} />}</Outcome>
        {greeks.value && (
          <Outcome of={profile} quiet={!priced}>
            {(value) => <Charts profile={value} />}
          </Outcome>
        )}
      </Stack>
    </Page>
  );
}
