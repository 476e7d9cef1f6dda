/** Starts a new market in the Surface tab's form, from the selection or from a file. */
import { type ReactElement, useRef } from "react";
import type { Block } from "../../functions/cells/values";
import type { Input } from "../inputs/field";
import { useActions } from "../parts/actions";
import { useNavigation } from "../parts/navigation";
import { changeForms, forget } from "../stored/forms";
import { locate, readReference } from "../workbook/read";
import { selectedBlockReference } from "../workbook/selection";
import { FIT_KEYS, guessKind } from "./sources";

/** Nothing that was typed about the last quotes carries over to these. */
function adopt(quotes: Input, cells: Block, name: string): void {
  forget(FIT_KEYS);
  const about = {
    source: { text: "fit" },
    quotesName: { text: name },
    quotesKind: { text: guessKind(cells) },
  };
  changeForms(({ typed }) => ({ typed: { ...typed, ...about, quotes } }));
}

export async function takeSelectedQuotes(): Promise<void> {
  const link = await selectedBlockReference();
  adopt({ text: "", link }, await readReference(link), (await locate(link))!.sheet);
}

async function openQuotes(file: File): Promise<string> {
  const { mainSheet, readPickedFile } = await import(/* webpackChunkName: "files" */ "../../files/read");
  const contents = await readPickedFile(file);
  const { name, rows } = mainSheet(contents);
  adopt({ text: "", file: { name: file.name, rows } }, rows, file.name.replace(/\.\w+$/, ""));
  return [...(contents.sheets.length > 1 ? [`Read the sheet ${name}.`] : []), ...contents.warnings].join(" ");
}

/** A hidden element to put in the page, and a function that asks for a file with it. */
export function useQuoteFile(): [picker: ReactElement, open: () => void] {
  const { run } = useActions();
  const show = useNavigation();
  const input = useRef<HTMLInputElement>(null);
  const picker = (
    <input
      ref={input}
      type="file"
      hidden
      accept=".csv,.tsv,.txt,.dat,.xlsx"
      onChange={({ target }) => {
        const file = target.files?.[0];
        if (file)
          void run(() => openQuotes(file).finally(() => show("Surface"))).then(() => (target.value = ""));
      }}
    />
  );
  return [picker, () => input.current?.click()];
}
