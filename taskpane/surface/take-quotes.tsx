/** Starts a new market in the Surface tab's form, from the selection or from a file. */
import { type ReactElement, useRef } from "react";
import type { Block } from "../../functions/cells/values";
import type { Input } from "../inputs/field";
import { useActions } from "../parts/actions";
import { useNavigation } from "../parts/navigation";
import { heldSettings } from "../settings/choices";
import { changeForms, forget } from "../stored/forms";
import { readSettings } from "../stored/settings";
import { locate, readReference } from "../workbook/read";
import { selectedBlockReference } from "../workbook/selection";
import { FIT_KEYS, guessKind } from "./sources";

/** The bases on which the workbook quotes rates. The market's sheet keeps them, beside the rates that they are for. */
async function basisTerms(): Promise<string> {
  const held = heldSettings(await readSettings());
  return ["rate basis", "yield basis"]
    .filter((name) => held[name].text !== "")
    .map((name) => `${name}=${held[name].text}`)
    .join("; ");
}

/** Nothing that was typed about the last quotes carries over to these. */
async function adopt(quotes: Input, cells: Block, name: string): Promise<void> {
  const terms = await basisTerms();
  forget(FIT_KEYS);
  const about = {
    source: { text: "fit" },
    quotesName: { text: name },
    quotesKind: { text: guessKind(cells) },
    quotesTerms: { text: terms },
  };
  changeForms(({ typed }) => ({ typed: { ...typed, ...about, quotes } }));
}

export async function takeSelectedQuotes(): Promise<void> {
  const link = await selectedBlockReference();
  await adopt({ text: "", link }, await readReference(link), (await locate(link))!.sheet);
}

async function openQuotes(file: File): Promise<string> {
  const { mainSheet, readPickedFile } = await import(/* webpackChunkName: "files" */ "../../files/read");
  const contents = await readPickedFile(file);
  const { name, rows } = mainSheet(contents);
  await adopt({ text: "", file: { name: file.name, rows } }, rows, file.name.replace(/\.\w+$/, ""));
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
