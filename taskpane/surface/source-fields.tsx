/** The inputs of each way to define a vol. */
import {
  Menu,
  MenuButton,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
  Textarea,
  tokens,
} from "@fluentui/react-components";
import type { ReactElement } from "react";
import { InputField } from "../inputs/input-field";
import { Labelled } from "../inputs/labelled";
import { useInputs } from "../inputs/store";
import { Fields, Note } from "../parts/layout";
import { FitFields } from "./fit-fields";
import { presets, type Source } from "./sources";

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
