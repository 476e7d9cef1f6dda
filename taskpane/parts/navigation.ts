import { type ContextType, createContext, useContext } from "react";

/** Shows the tab of that name. */
export const NavigationContext = createContext<(tab: "Price" | "Surface" | "Settings") => void>(
  () => undefined,
);

export function useNavigation(): ContextType<typeof NavigationContext> {
  return useContext(NavigationContext);
}
