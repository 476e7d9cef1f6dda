import { type ReactElement, useMemo } from "react";
import { Chart } from "../charts/chart";
import { useCalculation } from "../hooks/use-calculation";
import { useWorkbook } from "../hooks/use-workbook";
import { CommandButton } from "../parts/command-button";
import { Note, Page, Section, Stack } from "../parts/layout";
import { Message } from "../parts/message";
import { Outcome } from "../parts/outcome";
import { useContract } from "../price/use-contract";
import { SETTINGS_NAME } from "../stored/names";
import { readSettings } from "../stored/settings";
import { SETTINGS } from "../stored/settings-sheet";
import { applies, heldSettings, strays } from "./choices";
import { linkSelection } from "./link";
import { calculateConvergence, calculateNodes, drawConvergence, drawNodes } from "./preview";
import { SettingRow } from "./setting-row";

/** These come before the charts, and the rest after. */
const MAIN = ["today", "sticky", "scheme", "tolerance", "theta", "spacesteps", "timesteps", "grid"];

function Effects({ auto }: { auto: boolean }): ReactElement {
  const { form } = useContract();
  const nodes = useCalculation(form, calculateNodes);
  const convergence = useCalculation(form, calculateConvergence);
  const { order } = (convergence.status === "done" && convergence.value) || {};
  return (
    <Stack tall>
      <Section
        title="Nodes"
        tools={nodes.status === "done" && <Note>{nodes.value?.spots.length} nodes</Note>}
      >
        <Outcome of={nodes}>
          {(value) => (
            <Chart label="The grid's nodes and their spacing" of={value} draw={drawNodes} height={150} />
          )}
        </Outcome>
      </Section>
      {nodes.status !== "failed" && (
        <Section
          title="Convergence"
          tools={order !== undefined && <Note>observed order {order.toFixed(2)}</Note>}
        >
          <Outcome of={convergence}>
            {(value) => (
              <>
                <Chart
                  label="Price error against steps, on log scales"
                  of={value}
                  draw={drawConvergence}
                  height={180}
                />
                {value.failure && <Message intent="warning">{value.failure}</Message>}
              </>
            )}
          </Outcome>
        </Section>
      )}
      <Note>
        For the contract on the Price tab.
        {auto && " The errors are those of auto's scheme before it extrapolates."}
      </Note>
    </Stack>
  );
}

export function SettingsTab(): ReactElement {
  const { value: settings, error } = useWorkbook(readSettings);
  const held = useMemo(() => heldSettings(settings ?? null), [settings]);
  const unusable = strays(held);
  const rows = (main: boolean): ReactElement[] =>
    SETTINGS.filter((setting) => MAIN.includes(setting.name) === main)
      .filter((setting) => applies(setting, held) || unusable.includes(setting) || held[setting.name].error)
      .map((setting) => (
        <SettingRow
          key={setting.name}
          setting={setting}
          held={held[setting.name]}
          stray={unusable.includes(setting)}
        />
      ));
  const footer = (
    <>
      <CommandButton command={linkSelection}>Link formulas</CommandButton>
      <Note>Makes the selected formulas refer to {SETTINGS_NAME}.</Note>
    </>
  );
  return (
    <Page footer={footer}>
      {error && <Message intent="error">{error}</Message>}
      {settings !== undefined && (
        <>
          <Stack>{rows(true)}</Stack>
          <Effects auto={(held.scheme.value ?? "auto") === "auto"} />
          <Section title="More settings">
            <Stack>{rows(false)}</Stack>
          </Section>
        </>
      )}
    </Page>
  );
}
