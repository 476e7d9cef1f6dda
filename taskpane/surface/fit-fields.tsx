/** The inputs that make a market of some quotes. */
import { Button } from "@fluentui/react-components";
import { FolderOpenRegular, TableCursorRegular } from "@fluentui/react-icons";
import type { ReactElement } from "react";
import { ChoiceField } from "../inputs/choice-field";
import { InputField } from "../inputs/input-field";
import { useInputs } from "../inputs/store";
import { useActions } from "../parts/actions";
import { Fields, Note } from "../parts/layout";
import { Fold } from "../parts/fold";
import { forget } from "../stored/forms";
import { FIT_KEYS, QUOTE_KINDS } from "./sources";
import { takeSelectedQuotes, useQuoteFile } from "./take-quotes";

const KIND_LABELS = Object.fromEntries(Object.entries(QUOTE_KINDS).map(([name, { label }]) => [name, label]));
const STYLES = { "": "Inferred", european: "European", american: "American" };
const UNDERLYINGS = { "": "The spot", future: "A future", "margined future": "A future, margined" };

/** Neither convention is guessed. */
const DELTAS = {
  "": "Choose…",
  spot: "Spot",
  forward: "Forward",
  "adjusted spot": "Adjusted spot",
  "adjusted forward": "Adjusted forward",
};
const BUTTERFLIES = { "": "Choose…", broker: "Broker", smile: "Smile" };
const AT_THE_MONEY = { "": "Delta-neutral", forward: "Forward" };

function QuoteButtons(): ReactElement {
  const { run } = useActions();
  const [picker, openFile] = useQuoteFile();
  const half = { gridColumn: "span 3" };
  return (
    <>
      <Button
        size="small"
        style={half}
        icon={<TableCursorRegular />}
        onClick={() => void run(takeSelectedQuotes)}
      >
        Use selection
      </Button>
      <Button size="small" style={half} icon={<FolderOpenRegular />} onClick={openFile}>
        Open a file…
      </Button>
      {picker}
    </>
  );
}

function KindFields({ kind }: { kind: string }): ReactElement {
  const underlying = (
    <ChoiceField field="quotesUnderlying" label="Options on" span={3} choices={UNDERLYINGS} />
  );
  if (kind === "chain") {
    return (
      <>
        <InputField field="quotesSpot" />
        <InputField field="quotesRate" />
        <ChoiceField field="chainStyle" label="Style" choices={STYLES} />
        <InputField field="quotesDate" span={3} />
        <InputField field="chainExpiry" span={3} />
        <InputField field="quotesDividends" span={6} />
        {underlying}
      </>
    );
  }
  const isFx = kind === "fx";
  const placeholder = isFx ? "" : undefined;
  return (
    <>
      <InputField field="quotesSpot" placeholder={placeholder} />
      <InputField field="quotesRate" placeholder={placeholder} label={isFx ? "Domestic rate" : undefined} />
      <InputField field="quotesYield" placeholder={placeholder} label={isFx ? "Foreign rate" : undefined} />
      {isFx && (
        <>
          <ChoiceField field="fxDelta" label="Delta" span={3} choices={DELTAS} />
          <ChoiceField field="fxButterfly" label="Butterfly" span={3} choices={BUTTERFLIES} />
          <ChoiceField field="fxAtm" label="At the money" span={3} choices={AT_THE_MONEY} />
        </>
      )}
      {!isFx && underlying}
      <InputField field="quotesDate" span={3} placeholder="none" />
    </>
  );
}

export function FitFields(): ReactElement {
  const { inputs, typed, market } = useInputs();
  const { quotes, quotesKind } = inputs;
  const hasQuotes = Boolean(quotes.link ?? quotes.file);
  return (
    <>
      <Fields>
        <QuoteButtons />
      </Fields>
      {hasQuotes ? (
        <Fold title="Inputs" open={typed.quotes !== undefined}>
          <Fields>
            <InputField field="quotesName" span={3} unlinked />
            <ChoiceField field="quotesKind" label="Read as" span={3} choices={KIND_LABELS} />
            <KindFields kind={quotesKind.text} />
            <InputField field="quotes" span={3} untyped unlinked />
            <InputField field="quotesTerms" span={quotesKind.text === "chain" ? 6 : 3} unlinked />
          </Fields>
        </Fold>
      ) : (
        <Note>
          Use an option chain just as it was downloaded, an FX table by delta, or implied vols as a list of
          expiry, strike and vol or as a matrix.
        </Note>
      )}
      {typed.quotes && market.saved && (
        <Button size="small" style={{ alignSelf: "start" }} onClick={() => forget(FIT_KEYS)}>
          Back to the saved market
        </Button>
      )}
    </>
  );
}
