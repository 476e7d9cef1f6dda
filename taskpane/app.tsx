import { FluentProvider, makeStyles, Tab, TabList, tokens } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import { ExamplesTab } from "./examples/examples-tab";
import { GridTab } from "./grid/grid-tab";
import { followWorkbook } from "./hooks/use-workbook";
import { ActionsProvider, useActions } from "./parts/actions";
import { InputsProvider, useInputs } from "./inputs/store";
import { MarketLine } from "./market/market-line";
import { MarketNotices } from "./market/notices";
import { Message } from "./parts/message";
import { NavigationContext } from "./parts/navigation";
import { PriceTab } from "./price/price-tab";
import { RiskTab } from "./risk/risk-tab";
import { SettingsTab } from "./settings/settings-tab";
import { SurfaceTab } from "./surface/surface-tab";
import { messageOf } from "./text";
import { DARK, useTheme } from "./theme";

const TABS = {
  Price: PriceTab,
  Grid: GridTab,
  Risk: RiskTab,
  Surface: SurfaceTab,
  Settings: SettingsTab,
  Examples: ExamplesTab,
};

type TabName = keyof typeof TABS;

const useStyles = makeStyles({
  pane: { display: "flex", flexDirection: "column", position: "fixed", inset: 0, backgroundColor: "inherit" },
  tabs: {
    padding: "4px 4px 0",
    flexWrap: "wrap",
    "& .fui-Tab": { flexGrow: 1, maxWidth: "84px", paddingLeft: "2px", paddingRight: "2px" },
    "& .fui-Tab span": { fontSize: "13px" },
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  panel: { display: "flex", flexDirection: "column", flexGrow: 1, minHeight: 0 },
});

function Tabs(): ReactElement {
  const styles = useStyles();
  const { dismiss } = useActions();
  const { isReady, fault } = useInputs();
  const [name, setName] = useState<TabName>("Price");
  const [deaf, setDeaf] = useState<string>();
  useEffect(() => void followWorkbook().catch((error) => setDeaf(messageOf(error))), []);
  const Content = TABS[name];
  const select = (chosen: TabName): void => {
    dismiss();
    setName(chosen);
  };
  return (
    <main className={styles.pane} aria-label="Strikegrid">
      <TabList
        size="small"
        className={styles.tabs}
        selectedValue={name}
        onTabSelect={(_, { value }) => select(value as TabName)}
      >
        {Object.keys(TABS).map((tab) => (
          <Tab key={tab} id={`tab-${tab}`} value={tab}>
            {tab}
          </Tab>
        ))}
      </TabList>
      <NavigationContext.Provider value={setName}>
        <MarketLine />
        <MarketNotices onSurface={name === "Surface"} />
        {fault && <Message intent="warning">{fault}</Message>}
        {deaf && <Message intent="warning">The pane cannot follow changes to the workbook. {deaf}</Message>}
        <div role="tabpanel" aria-labelledby={`tab-${name}`} className={styles.panel}>
          {isReady && <Content />}
        </div>
      </NavigationContext.Provider>
    </main>
  );
}

export function App(): ReactElement {
  const theme = useTheme();
  useEffect(() => {
    document.documentElement.style.colorScheme = theme === DARK ? "dark" : "light";
  }, [theme]);
  return (
    <FluentProvider theme={theme}>
      <InputsProvider>
        <ActionsProvider>
          <Tabs />
        </ActionsProvider>
      </InputsProvider>
    </FluentProvider>
  );
}
