/** The inputs of each way to define a vol. */
import {
  Button,
  Menu,
  MenuButton,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
  Textarea,
  tokens,
} from "@fluentui/react-components";
import { FolderOpenRegular, TableCursorRegular } from "@fluentui/react-icons";
import { type ReactElement, useRef } from "react";
import { ChoiceField } from "../inputs/choice-field";
import { InputField } from "../inputs/input-field";
import { Labelled } from "../inputs/labelled";
import { type Input, useInputs } from "../inputs/store";
import { useActions } from "../parts/actions";
import { Fields, Note } from "../parts/layout";
import { readReference } from "../workbook/read";
import { selectedBlockReference } from "../workbook/selection";
import { looksLikeChain, presets, type Source } from "./sources";

const QUOTE_KINDS = { vols: "Implied vols", chain: "Option chain" };

function FormulaField(): ReactElement {
  const { inputs, setInput } = useInputs();
  const centre = Number(inputs.viewSpot.text) || 100;
  const menu = (
    <Menu>
      <MenuTrigger disableButtonEnhancement>
        <MenuButton
          size="small"
          appearance="transparent"
          style={{ padding: "0 2px", minWidth: 0, color: "inherit" }}
        >
          Presets
        </MenuButton>
      </MenuTrigger>
      <MenuPopover>
        <MenuList>
          {Object.entries(presets(centre)).map(([name, text]) => (
            <MenuItem key={name} onClick={() => setInput("formula", { text })}>
              {name}
            </MenuItem>
          ))}
        </MenuList>
      </MenuPopover>
    </Menu>
  );
  return (
    <Labelled label="Formula in S and t" span={6} aside={menu}>
      {(id) => (
        <Textarea
          id={id}
          size="small"
          spellCheck={false}
          textarea={{ style: { fontFamily: tokens.fontFamilyMonospace } }}
          value={inputs.formula.text}
          onChange={(_, { value }) => setInput("formula", { text: value })}
        />
      )}
    </Labelled>
  );
}

function QuoteButtons(): ReactElement {
  const { setInput } = useInputs();
  const { run } = useActions();
  const picker = useRef<HTMLInputElement>(null);
  const adopt = async (quotes: Input): Promise<void> => {
    const cells = quotes.file?.rows ?? (await readReference(quotes.link!));
    setInput("quotes", quotes);
    setInput("quotesKind", { text: looksLikeChain(cells) ? "chain" : "vols" });
  };
  const open = async (file: File): Promise<string> => {
    const { mainSheet, readPickedFile } = await import(/* webpackChunkName: "files" */ "../../files/read");
    const contents = await readPickedFile(file);
    const { name, rows } = mainSheet(contents);
    await adopt({ text: "", file: { name: file.name, rows } });
    return [...(contents.sheets.length > 1 ? [`Read the sheet ${name}.`] : []), ...contents.warnings].join(
      " ",
    );
  };
  const takeSelection = async (): Promise<void> => adopt({ text: "", link: await selectedBlockReference() });
  const half = { gridColumn: "span 3" };
  return (
    <>
      <Button size="small" style={half} icon={<TableCursorRegular />} onClick={() => void run(takeSelection)}>
        Use selection
      </Button>
      <Button size="small" style={half} icon={<FolderOpenRegular />} onClick={() => picker.current?.click()}>
        Open a file…
      </Button>
      <input
        ref={picker}
        type="file"
        hidden
        accept=".csv,.tsv,.txt,.dat,.xlsx"
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) void run(() => open(file)).then(() => (target.value = ""));
        }}
      />
    </>
  );
}

function FitFields(): ReactElement {
  const { quotes, quotesKind } = useInputs().inputs;
  if (!quotes.link && !quotes.file) {
    return (
      <>
        <Fields>
          <QuoteButtons />
        </Fields>
        <Note>
          Select implied vols, as a list of expiry, strike and vol or as a matrix. Or use an option chain just
          as it was downloaded, from cells or from a CSV file.
        </Note>
      </>
    );
  }
  const isChain = quotesKind.text === "chain";
  return (
    <Fields>
      <QuoteButtons />
      <InputField field="quotes" span={3} untyped />
      <ChoiceField field="quotesKind" label="Read as" span={3} choices={QUOTE_KINDS} />
      <InputField field="quotesSpot" />
      <InputField field="quotesRate" />
      {isChain ? (
        <>
          <ChoiceField
            field="chainStyle"
            label="Style"
            choices={{ "": "Inferred", european: "European", american: "American" }}
          />
          <InputField field="chainDate" span={3} />
          <InputField field="chainExpiry" span={3} />
        </>
      ) : (
        <InputField field="quotesYield" />
      )}
    </Fields>
  );
}

export function SourceFields({ source }: { source: Source }): ReactElement {
  if (source === "fit") return <FitFields />;
  return (
    <>
      <Fields>
        {source === "constant" && <InputField field="constant" span={6} />}
        {source === "formula" && <FormulaField />}
        {source === "table" && <InputField field="table" span={6} untyped />}
        <InputField field="viewSpot" span={3} />
        <InputField field="viewExpiry" span={3} />
      </Fields>
      {source === "table" && (
        <Note>Levels go down and times across. The corner cell says “local”, or “implied” for quotes.</Note>
      )}
    </>
  );
}
