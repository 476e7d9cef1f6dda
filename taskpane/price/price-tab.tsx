import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { Chart } from "../charts/chart";
import { useCalculation } from "../hooks/use-calculation";
import type { Form } from "../inputs/form";
import { InsertButton } from "../inputs/insert-button";
import { Cautions } from "../parts/cautions";
import { Figures } from "../parts/figures";
import { Note, Page, Section, Stack } from "../parts/layout";
import { Outcome } from "../parts/outcome";
import { numbers } from "../tables";
import { figure, PRICE_DIGITS } from "../text";
import { drawBoundary, drawOutcomes, drawProfile, isEverExercised } from "./charts";
import { priceInsertion } from "./contract";
import { ContractFields } from "./contract-fields";
import {
  calculateOutcomes,
  calculatePrice,
  calculateProfile,
  type Outcomes,
  type Priced,
  type Profile,
} from "./preview";
import { useContract } from "./use-contract";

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

function PriceCard({ greeks, scheme, basis }: Priced): ReactElement {
  const styles = useStyles();
  const error = Number(greeks.error);
  return (
    <div className={styles.card}>
      <div className={styles.top}>
        <output aria-label="Price" className={styles.price}>
          {figure(Number(greeks.price), { fewest: 4, digits: PRICE_DIGITS })}
        </output>
        <Note>
          {scheme !== "auto" && `${scheme}, `}estimated error {error === 0 ? "0" : error.toExponential(1)}
        </Note>
      </div>
      <Figures items={GREEKS.map((name) => [name, figure(Number(greeks[name]))])} />
      <Note>{basis}</Note>
    </div>
  );
}

function Charts({ profile }: { profile: Profile }): ReactElement {
  const { boundary } = profile;
  return (
    <>
      <Chart
        label={`Value today ${profile.payoff ? "and payoff " : ""}against spot`}
        of={profile}
        draw={drawProfile}
      />
      {boundary && (
        <Section title="Exercise boundary">
          {isEverExercised(boundary) ? (
            <Chart label="Exercise boundary against time" of={boundary} draw={drawBoundary} height={180} />
          ) : (
            <Note>No spot within reach makes it worth exercising before expiry.</Note>
          )}
        </Section>
      )}
    </>
  );
}

function outcomeFigures({ times, called, loss, parCoupon }: Outcomes): [string, string][] {
  const share = (value: number, decimals = 1): string => `${(100 * value).toFixed(decimals)}%`;
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const early = numbers(called.slice(0, -1));
  const life = sum(early.map((chance, i) => chance * times[i])) + (1 - sum(early)) * times[times.length - 1];
  return [
    ["called early", share(sum(early))],
    ["loses capital", share(sum(numbers(loss)))],
    ["mean life", `${life.toFixed(2)}Y`],
    ["par coupon", parCoupon === null ? "none" : share(parCoupon, 3)],
  ];
}

function AutocallOutcomes({ priced }: { priced?: Form }): ReactElement {
  const outcomes = useCalculation({ value: priced }, calculateOutcomes);
  return (
    <Outcome of={outcomes} quiet={!priced}>
      {(value) => (
        <Section title="Chances" tools={<Note>risk-neutral</Note>}>
          <Figures items={outcomeFigures(value)} />
          <Chart
            label="The chances of a call, a coupon and a loss at each observation"
            of={value}
            draw={drawOutcomes}
            height={170}
          />
        </Section>
      )}
    </Outcome>
  );
}

export function PriceTab(): ReactElement {
  const { fields, form } = useContract();
  const greeks = useCalculation(form, calculatePrice);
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
        <Outcome of={greeks} fields={fields}>
          {(value) => (
            <>
              <Cautions of={value.cautions} />
              <PriceCard {...value} />
            </>
          )}
        </Outcome>
        {greeks.value && fields.includes("observations") && <AutocallOutcomes priced={priced} />}
        {greeks.value && (
          <Outcome of={profile} quiet={!priced}>
            {(value) => <Charts profile={value} />}
          </Outcome>
        )}
      </Stack>
    </Page>
  );
}
