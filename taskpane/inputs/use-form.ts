import { useCallback, useMemo, useState } from "react";
import type { Block } from "../../functions/cells/values";
import { type Reading, useWorkbook } from "../hooks/use-workbook";
import { readSettings } from "../stored/settings";
import { readReference } from "../workbook/read";
import type { FieldKey } from "./fields";
import { Form } from "./form";
import { useInputs } from "./store";

/** The same object for as long as it has the same entries. */
function useSame<T extends Record<string, unknown>>(record: T): T {
  const [kept, setKept] = useState(record);
  const keys = Object.keys(record);
  if (keys.length === Object.keys(kept).length && keys.every((key) => record[key] === kept[key])) return kept;
  setKept(record);
  return record;
}

/** The inputs `keys` as a Form, which is a new one only when one of them, or a cell that it reads, changes. */
export function useForm(keys: readonly FieldKey[]): Reading<Form> {
  const { inputs } = useInputs();
  const used = useSame(Object.fromEntries(keys.map((key) => [key, inputs[key]])));
  const links = Object.values(used)
    .flatMap(({ link }) => link ?? [])
    .join("\n");
  const read = useCallback(async () => {
    const linked: Record<string, Block> = {};
    for (const link of links.split("\n").filter(Boolean)) linked[link] = await readReference(link);
    return { linked, settings: await readSettings() };
  }, [links]);
  const { value, error } = useWorkbook(read);
  return useMemo(
    () => ({ value: value && new Form(used, value.linked, value.settings), error }),
    [used, value, error],
  );
}
