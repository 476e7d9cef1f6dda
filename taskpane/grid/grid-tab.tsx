import type { ReactElement } from "react";
import { Chart } from "../charts/chart";
import { drawHeatTable } from "../charts/heat-map";
import { useCalculation } from "../hooks/use-calculation";
import { ChoiceField } from "../inputs/choice-field";
import { InputField } from "../inputs/input-field";
import { InsertButton } from "../inputs/insert-button";
import { MarketFields } from "../inputs/market-fields";
import { useForm } from "../inputs/use-form";
import { Cautions } from "../parts/cautions";
import { Fields, Note, Page, Section } from "../parts/layout";
import { Message } from "../parts/message";
import { Outcome } from "../parts/outcome";
import { calculateGrid, GRID_FIELDS, gridInsertion, type GridPreview, OUTPUTS } from "./grid";

const OUTPUT_LABELS = Object.fromEntries(Object.entries(OUTPUTS).map(([word, { label }]) => [word, label]));

function Preview({ grid }: { grid: GridPreview }): ReactElement {
  return (
    <Section title={grid.label} tools={<Note>{`${grid.levels.length} × ${grid.expiries.length}`}</Note>}>
      <Cautions of={grid.cautions} />
      <Chart
        label={`Heat map of ${grid.label.toLowerCase()} by strike and expiry`}
        of={grid}
        draw={drawHeatTable}
        height={300}
      />
      {grid.failure && (
        <Message intent="warning" title="Some cells have no value.">
          {grid.failure}
        </Message>
      )}
    </Section>
  );
}

export function GridTab(): ReactElement {
  const reading = useForm(GRID_FIELDS);
  const grid = useCalculation(reading, calculateGrid);
  const form = reading.value;
  const preview = grid.status === "done" ? grid.value : undefined;
  const footer = (
    <>
      <InsertButton build={form && preview ? (corner) => gridInsertion(form, preview, corner) : null} />
      <Note>Writes these inputs and a live table at the selected cell.</Note>
    </>
  );
  return (
    <Page footer={footer}>
      <Fields>
        <InputField field="strikes" span={6} />
        <InputField field="expiries" span={6} />
        <ChoiceField field="output" label="Output" span={6} choices={OUTPUT_LABELS} />
        <MarketFields />
      </Fields>
      <Outcome of={grid}>{(value) => <Preview grid={value} />}</Outcome>
    </Page>
  );
}
