import { Radio, RadioGroup, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useCalculation } from "../hooks/use-calculation";
import { useWorkbook } from "../hooks/use-workbook";
import { useInputs } from "../inputs/store";
import { useForm } from "../inputs/use-form";
import { CommandButton } from "../parts/command-button";
import { Note, Page, Stack } from "../parts/layout";
import { Outcome } from "../parts/outcome";
import { Refusal } from "../parts/refusal";
import { CURVES_NAME, MARKET_NAME, SPOT_NAME, VOL_NAME } from "../stored/names";
import { describeVol, type SavedVol } from "../stored/vol";
import { calculateSurface } from "./preview";
import { calculateReading } from "./reading";
import { ReadingView } from "./reading-view";
import { saveMarket, saveVol } from "./save";
import { readSaved, type Saved, SavedInputs } from "./saved-inputs";
import { SourceFields } from "./source-fields";
import { type Source, SOURCES, surfaceFields } from "./sources";
import { SurfaceView } from "./surface-view";

const NOTHING_SAVED: Saved = { vol: null, inputs: {} };

function SurfaceForm({ saved }: { saved: SavedVol | null }): ReactElement {
  const { inputs, typed, setInput, market } = useInputs();
  const source = inputs.source.text as Source;
  const fields = surfaceFields(source, inputs.quotesKind.text);
  const current = useForm(fields);
  const calculation = useCalculation(current, calculateSurface);
  const reading = useCalculation(current, calculateReading);
  const form = current.value;
  const surface = calculation.status === "done" ? calculation.value : null;
  const isSaved = market.saved !== null && !typed.quotes;
  const name = inputs.quotesName.text.trim() || "Market";
  const draft =
    form && surface?.results && reading.status === "done" && !isSaved
      ? { name, form, results: surface.results, loose: surface.fit!.loose, reading: reading.value ?? null }
      : null;
  const footer =
    source === "fit" ? (
      <>
        <CommandButton command={draft && ((ask) => saveMarket(draft, ask))}>Save market</CommandButton>
        <Note clamped>
          {isSaved
            ? "This is the saved market. It follows its cells."
            : `Names it ${MARKET_NAME}, ${SPOT_NAME} and ${CURVES_NAME}.`}
        </Note>
      </>
    ) : (
      <>
        <CommandButton
          command={form && surface ? (ask) => saveVol(form, ask) : null}
        >{`Save as ${VOL_NAME}`}</CommandButton>
        <Note clamped>{saved ? `Now ${describeVol(saved)}` : `Nothing is saved yet.`}</Note>
      </>
    );
  return (
    <Page footer={footer}>
      <Stack>
        <RadioGroup
          layout="horizontal"
          aria-label="Source of the vol"
          style={{ margin: "-6px -8px", flexWrap: "wrap" }}
          value={source}
          onChange={(_, { value }) => setInput("source", { text: value })}
        >
          {Object.entries(SOURCES).map(([value, children]) => (
            <Radio
              key={value}
              value={value}
              label={{ children, style: { fontSize: tokens.fontSizeBase200, paddingLeft: 0 } }}
            />
          ))}
        </RadioGroup>
        <SourceFields source={source} />
        {calculation.error && <Refusal message={calculation.error} fields={fields} />}
        {source === "fit" && reading.error !== (calculation.error ?? "") && (
          <Outcome of={reading} quiet>
            {(value) => value && <ReadingView {...value} />}
          </Outcome>
        )}
      </Stack>
      {!calculation.error && (
        <Outcome of={calculation}>{(value) => value && <SurfaceView surface={value} />}</Outcome>
      )}
    </Page>
  );
}

export function SurfaceTab(): ReactElement {
  const { value, error } = useWorkbook(readSaved);
  const saved = error ? NOTHING_SAVED : value;
  if (!saved) return <Page footer={<Note>Reading the workbook…</Note>}>{null}</Page>;
  return (
    <SavedInputs saved={saved}>
      <SurfaceForm saved={saved.vol} />
    </SavedInputs>
  );
}
