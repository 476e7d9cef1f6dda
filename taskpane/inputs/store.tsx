/** Holds what is in the pane's forms, so that it outlives a change of tab. */
import {
  createContext,
  type ReactElement,
  type ReactNode,
  useCallback,
  useContext,
  useMemo,
  useState,
} from "react";
import type { Block } from "../../functions/cells/values";
import { type FieldKey, FIELDS } from "./fields";

export interface Input {
  /** What was typed. It is kept while the input refers to cells, and comes back when it stops. */
  readonly text: string;
  /** The cells, the spill or the name that the input refers to. */
  readonly link?: string;
  readonly file?: { readonly name: string; readonly rows: Block };
}

export type Inputs = Readonly<Record<FieldKey, Input>>;

interface Store {
  readonly inputs: Inputs;
  readonly setInput: (key: FieldKey, input: Input) => void;
}

export const STARTING_INPUTS = Object.fromEntries(
  Object.entries(FIELDS).map(([key, field]) => [key, { text: field.start ?? "" }]),
) as Inputs;

const StoreContext = createContext<Store | null>(null);

export function InputsProvider({ children }: { children: ReactNode }): ReactElement {
  const [inputs, setInputs] = useState(STARTING_INPUTS);
  const setInput = useCallback(
    (key: FieldKey, input: Input) => setInputs((old) => ({ ...old, [key]: input })),
    [],
  );
  const store = useMemo(() => ({ inputs, setInput }), [inputs, setInput]);
  return <StoreContext.Provider value={store}>{children}</StoreContext.Provider>;
}

export function useInputs(): Store {
  const store = useContext(StoreContext);
  if (!store) throw new Error("useInputs needs an InputsProvider above it.");
  return store;
}
