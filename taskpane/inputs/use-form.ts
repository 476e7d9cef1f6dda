import { useCallback, useMemo, useState } from "react";
import type { Block } from "../../functions/cells/values";
import { type Reading, useWorkbook } from "../hooks/use-workbook";
import { isMarketKey } from "../market/standing";
import { readSettings } from "../stored/settings";
import { isBusy, readReference } from "../workbook/read";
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

/**
 * The inputs `keys` as a Form, which is a new one only when one of them, or a cell that it reads, changes. There is
 * none while those cells are being calculated, or while the market that they come from is in doubt.
 */
export function useForm(keys: readonly FieldKey[]): Reading<Form> {
  const { inputs, market } = useInputs();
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
  const onMarket = market.inUse && keys.some(isMarketKey);
  const doubt = market.isInDoubt ? "Choose the valuation date, above." : undefined;
  const clash = market.otherUnderlying && "Settle the underlying, above.";
  const obstacle = onMarket ? (clash ?? market.saved?.fault ?? doubt) : undefined;
  const waits = onMarket && market.saved?.isBusy;
  return useMemo(() => {
    if (obstacle) return { error: obstacle };
    if (waits || Object.values(value?.linked ?? {}).some(([[corner]]) => isBusy(corner))) return {};
    return { value: value && new Form(used, value.linked, value.settings), error };
  }, [used, value, error, obstacle, waits]);
}
