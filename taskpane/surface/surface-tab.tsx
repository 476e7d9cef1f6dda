import { Radio, RadioGroup, tokens } from "@fluentui/react-components";
import { type ReactElement, useEffect } from "react";
import { useCalculation } from "../hooks/use-calculation";
import { useWorkbook } from "../hooks/use-workbook";
import { type Input, useInputs } from "../inputs/store";
import { useForm } from "../inputs/use-form";
import { CommandButton } from "../parts/command-button";
import { Note, Page, Stack } from "../parts/layout";
import { Outcome } from "../parts/outcome";
import { VOL_NAME } from "../stored/names";
import { describeVol, readSavedVol, type SavedVol } from "../stored/vol";
import { percent } from "../text";
import { calculateSurface } from "./preview";
import { saveSurface } from "./save";
import { SourceFields } from "./source-fields";
import { type Source, SOURCES, surfaceFields } from "./sources";
import { SurfaceView } from "./surface-view";

/** The source and the input that show a saved vol. */
function formFor(saved: SavedVol | null | undefined): [Source, Input?] {
  if (!saved?.link) return ["formula"];
  if (!saved.cell) return ["table", { text: "", link: saved.link }];
  const { value } = saved.cell;
  if (typeof value === "number") return ["constant", { text: percent(value) }];
  return typeof value === "string" && value !== "" ? ["formula", { text: value }] : ["formula"];
}

function SurfaceForm({ source, saved }: { source: Source; saved?: SavedVol | null }): ReactElement {
  const { inputs, setInput } = useInputs();
  const reading = useForm(surfaceFields(source, inputs.quotesKind.text));
  const calculation = useCalculation(reading, calculateSurface);
  const form = reading.value;
  const surface = calculation.status === "done" ? calculation.value : null;
  const footer = (
    <>
      <CommandButton command={form && surface ? (ask) => saveSurface(form, surface, ask) : null}>
        {`Save as ${VOL_NAME}`}
      </CommandButton>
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
      </Stack>
      <Outcome of={calculation}>{(value) => value && <SurfaceView surface={value} />}</Outcome>
    </Page>
  );
}

/** The first time that it is shown, it opens on the workbook's FD_Vol. */
export function SurfaceTab(): ReactElement {
  const { inputs, setInput } = useInputs();
  const { value: saved, error } = useWorkbook(readSavedVol);
  const source = inputs.source.text as Source | "";
  useEffect(() => {
    if (source || (saved === undefined && !error)) return;
    const [first, input] = formFor(saved);
    setInput("source", { text: first });
    if (input && first !== "fit") setInput(first, input);
  }, [source, saved, error, setInput]);
  return source ? (
    <SurfaceForm source={source} saved={saved} />
  ) : (
    <Page footer={<Note>Reading the workbook…</Note>}>{null}</Page>
  );
}
