/** Until the user changes them, the Surface tab's inputs are those of what the workbook has saved, and follow it. */
import { type ReactElement, type ReactNode, useMemo } from "react";
import type { Inputs } from "../inputs/fields";
import { type Store, StoreContext, useInputs } from "../inputs/store";
import { changeForms } from "../stored/forms";
import { readMarket } from "../stored/market";
import { MARKET_NAME } from "../stored/names";
import { readSavedVol, type SavedVol } from "../stored/vol";
import { percent } from "../text";
import { parsePlace } from "../workbook/address";
import { readRecipe, type Recipe } from "./recipe";
import { FIT_KEYS } from "./sources";

export interface Saved {
  readonly vol: SavedVol | null;
  readonly inputs: Partial<Inputs>;
}

function volInputs(saved: SavedVol | null): Partial<Inputs> {
  if (!saved?.link) return {};
  if (!saved.cell) return { source: { text: "table" }, table: { text: "", link: saved.link } };
  const { value } = saved.cell;
  if (typeof value === "number") return { source: { text: "constant" }, constant: { text: percent(value) } };
  return typeof value === "string" && value !== "" ? { formula: { text: value } } : {};
}

async function savedRecipe(vol: SavedVol | null): Promise<Recipe | null> {
  const market = await readMarket();
  if (market?.anchor) {
    const recipe = (await readRecipe(market.anchor)) ?? { quotes: { text: "", link: MARKET_NAME } };
    return { ...recipe, quotesName: { text: market.name } };
  }
  return vol?.link?.endsWith("#") ? readRecipe(parsePlace(vol.link.slice(0, -1))) : null;
}

export async function readSaved(): Promise<Saved> {
  const vol = await readSavedVol();
  const recipe = await savedRecipe(vol);
  return { vol, inputs: { ...volInputs(vol), ...(recipe && { ...recipe, source: { text: "fit" } }) } };
}

/** The first change to a saved market's inputs copies them all, so that they are never half of each. */
export function SavedInputs({ saved, children }: { saved: Saved; children: ReactNode }): ReactElement {
  const store = useInputs();
  const own = useMemo((): Store => {
    const { typed, inputs, setInput } = store;
    const entries = Object.entries(saved.inputs) as [keyof Inputs, Inputs[keyof Inputs]][];
    const fit = Object.fromEntries(typed.quotes ? [] : entries.filter(([key]) => FIT_KEYS.includes(key)));
    const others = Object.fromEntries(entries.filter(([key]) => !FIT_KEYS.includes(key) && !typed[key]));
    return {
      ...store,
      inputs: { ...inputs, ...others, ...fit },
      setInput: (key, input) => {
        if (FIT_KEYS.includes(key)) changeForms((forms) => ({ typed: { ...fit, ...forms.typed } }));
        setInput(key, input);
      },
    };
  }, [store, saved]);
  return <StoreContext.Provider value={own}>{children}</StoreContext.Provider>;
}
