import { Link, makeStyles } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { Chart } from "../charts/chart";
import { type Calculation, useCalculation } from "../hooks/use-calculation";
import { ChoiceField } from "../inputs/choice-field";
import type { Form } from "../inputs/form";
import { InputField } from "../inputs/input-field";
import { InsertButton } from "../inputs/insert-button";
import { MarketFields } from "../inputs/market-fields";
import { Cautions } from "../parts/cautions";
import { Figures } from "../parts/figures";
import { Fields, Note, Page, Section, Stack } from "../parts/layout";
import { Message } from "../parts/message";
import { useNavigation } from "../parts/navigation";
import { Outcome } from "../parts/outcome";
import { figure, PRICE_DIGITS } from "../text";
import type { Area } from "../workbook/address";
import type { Insertion } from "../workbook/selection";
import { drawRiskMap, heightOf } from "./charts";
import { scenariosInsertion, totalsInsertion, vegasInsertion } from "./insertions";
import { usePosition } from "./position";
import { calculateScenarios, calculateTotals, calculateVegas, type RiskMap, type Totals } from "./preview";

const TOTALS = ["price", "delta", "gamma", "theta/day", "vega/1%", "rho/1%"];
const MEASURES = Object.fromEntries(["P&L", ...TOTALS].map((measure) => [measure, measure]));

const useStyles = makeStyles({
  totals: { "& dl": { display: "grid", gridTemplateColumns: "repeat(3, 1fr)" } },
});

interface RiskSectionProps<T> {
  readonly title: string;
  readonly form: Form | undefined;
  /** Its value is null where there is nothing to insert. */
  readonly of: Calculation<T | null>;
  readonly insertion: (form: Form, value: T, corner: Area) => Insertion;
  readonly children: ReactNode;
}

function RiskSection<T>({ title, form, of, insertion, children }: RiskSectionProps<T>): ReactElement {
  const value = of.status === "done" ? of.value : null;
  const build = form && value ? (corner: Area) => insertion(form, value, corner) : null;
  return (
    <Section
      title={title}
      tools={<InsertButton minor label={`Insert ${title.toLowerCase()}`} build={build} />}
    >
      {children}
    </Section>
  );
}

function TotalFigures({ total, position, basis, cautions }: Totals): ReactElement {
  const styles = useStyles();
  const shown = (name: string): string =>
    figure(Number(total[name]), name === "price" ? { digits: PRICE_DIGITS } : {});
  return (
    <>
      <Note>{position}</Note>
      <Cautions of={cautions} />
      <div className={styles.totals}>
        <Figures items={TOTALS.map((name) => [name, shown(name)])} />
      </div>
      <Note>{basis}</Note>
    </>
  );
}

function HeatMap({ label, map }: { label: string; map: RiskMap }): ReactElement {
  return (
    <>
      <Chart label={label} of={map} draw={drawRiskMap} height={heightOf(map)} />
      <Note>{map.note}</Note>
      {map.failure && (
        <Message intent="warning" title="Some cells have no value.">
          {map.failure}
        </Message>
      )}
    </>
  );
}

function NoQuotes(): ReactElement {
  const show = useNavigation();
  return (
    <Note>
      This vol has no quotes for the vega to fall on. Fit some on the{" "}
      <Link inline style={{ font: "inherit" }} onClick={() => show("Surface")}>
        Surface tab
      </Link>
      , and save the market.
    </Note>
  );
}

export function RiskTab(): ReactElement {
  const { hasLegs, form } = usePosition();
  const totals = useCalculation(form, calculateTotals);
  // The grids wait for the totals, so that a bad input is reported once.
  const priced = totals.status === "done" ? form.value : undefined;
  const vegas = useCalculation({ value: priced }, calculateVegas);
  const scenarios = useCalculation({ value: priced }, calculateScenarios);
  const footer = <Note>Each Insert writes its inputs and a live formula at the selected cell.</Note>;
  return (
    <Page footer={footer}>
      <Stack>
        <Fields>
          <InputField field="legs" span={hasLegs ? 6 : 4} untyped />
          {!hasLegs && <InputField field="quantity" />}
          <MarketFields />
        </Fields>
        <RiskSection title="Totals" form={priced} of={totals} insertion={totalsInsertion}>
          <Outcome of={totals}>{(value) => <TotalFigures {...value} />}</Outcome>
        </RiskSection>
      </Stack>
      {totals.value && (
        <Stack>
          <RiskSection title="Vega grid" form={priced} of={vegas} insertion={vegasInsertion}>
            {vegas.value !== null && (
              <Fields>
                <InputField field="vegaStrikes" span={3} />
                <InputField field="vegaExpiries" span={3} />
              </Fields>
            )}
            <Outcome of={vegas} quiet={!priced}>
              {(map) =>
                map ? <HeatMap label="Heat map of vega by strike and expiry" map={map} /> : <NoQuotes />
              }
            </Outcome>
          </RiskSection>
          <RiskSection title="Scenarios" form={priced} of={scenarios} insertion={scenariosInsertion}>
            <Fields>
              <InputField field="spotMoves" />
              <InputField field="volMoves" />
              <ChoiceField field="measure" label="Show" choices={MEASURES} />
            </Fields>
            <Outcome of={scenarios} quiet={!priced}>
              {(map) => <HeatMap label="Heat map of the scenarios by spot move and vol move" map={map} />}
            </Outcome>
          </RiskSection>
        </Stack>
      )}
    </Page>
  );
}
