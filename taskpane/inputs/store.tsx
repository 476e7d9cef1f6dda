/** Gives the tabs their inputs: what the user has typed, over the saved market where that is in use. */
import {
  createContext,
  type ReactElement,
  type ReactNode,
  useContext,
  useEffect,
  useMemo,
  useSyncExternalStore,
} from "react";
import { useWorkbook } from "../hooks/use-workbook";
import { inputsOf, isMarketKey, type Standing, standingOf } from "../market/standing";
import { heldUnderlying } from "../market/underlying";
import { heldSettings } from "../settings/choices";
import {
  changeForms,
  type Choices,
  currentForms,
  keepForms,
  loadForms,
  onFormsChanged,
} from "../stored/forms";
import { type Market, readMarket } from "../stored/market";
import { readSettings } from "../stored/settings";
import { betweenSteps } from "../workbook/session";
import type { Input } from "./field";
import type { FieldKey, Inputs } from "./fields";

export interface Store {
  readonly inputs: Inputs;
  /** The inputs that the user has touched. */
  readonly typed: Partial<Inputs>;
  /** On a market, setting one of its inputs overrides it. */
  readonly setInput: (key: FieldKey, input: Input) => void;
  readonly market: Standing;
  readonly choose: (change: Partial<Choices>) => void;
  /** false until the workbook has been read. */
  readonly isReady: boolean;
  /** What went wrong in reading the market, or in keeping the forms. */
  readonly fault?: string;
}

export const StoreContext = createContext<Store | null>(null);

async function readMarketAndSettings(): Promise<{
  saved: Market | null;
  today: unknown;
  underlying: string;
}> {
  const saved = await readMarket();
  const settings = saved && (await readSettings());
  return { saved, today: heldSettings(settings).today.value, underlying: heldUnderlying(settings) };
}

export function InputsProvider({ children }: { children: ReactNode }): ReactElement {
  const forms = useSyncExternalStore(onFormsChanged, currentForms);
  const { value, error } = useWorkbook(readMarketAndSettings);
  useEffect(() => {
    const keep = (): void => void betweenSteps(keepForms);
    void loadForms();
    addEventListener("blur", keep);
    return () => removeEventListener("blur", keep);
  }, []);
  const store = useMemo((): Store => {
    const market = standingOf(value?.saved ?? null, value?.today, forms, value?.underlying);
    const choose: Store["choose"] = (change) =>
      changeForms(() => ({ choices: { ...market.choices, ...change } }));
    return {
      inputs: inputsOf(market, forms),
      typed: forms.typed,
      setInput: (key, input) =>
        market.inUse && isMarketKey(key)
          ? choose({ overrides: { ...market.choices.overrides, [key]: input } })
          : changeForms(({ typed }) => ({ typed: { ...typed, [key]: input } })),
      market,
      choose,
      isReady: forms.isLoaded && (value ?? error) !== undefined,
      fault: error ? `The saved market could not be read. ${error}` : forms.fault,
    };
  }, [forms, value, error]);
  return <StoreContext.Provider value={store}>{children}</StoreContext.Provider>;
}

export function useInputs(): Store {
  const store = useContext(StoreContext);
  if (!store) throw new Error("useInputs needs an InputsProvider above it.");
  return store;
}
