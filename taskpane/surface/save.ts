/** Saves what is in the Surface tab's form: a vol as FD_Vol, or a fit as the workbook's market. */
import { isPercentText } from "../../functions/cells/number";
import { type FieldKey, FIELDS } from "../inputs/fields";
import type { Form } from "../inputs/form";
import { typedCell } from "../inputs/typed";
import { heldUnderlying, setUnderlying } from "../market/underlying";
import { setValuationDate, showDay, TODAY_SETTING } from "../market/valuation-date";
import { heldSettings } from "../settings/choices";
import { series } from "../tables";
import { changeForms, currentForms, forget } from "../stored/forms";
import { dayOf, type Market, readMarket } from "../stored/market";
import {
  CURVES_NAME,
  DIVIDENDS_NAME,
  MARKET_NAME,
  SETTINGS_NAME,
  SPOT_NAME,
  VOL_NAME,
} from "../stored/names";
import { ensureSettings, readSettings, rowOf, writeSettings } from "../stored/settings";
import { DEFAULT } from "../stored/settings-sheet";
import { describeVol, readSavedVol, saveVolCell, saveVolTable } from "../stored/vol";
import { tenor } from "../text";
import { parseArea, reference } from "../workbook/address";
import { findName, locate, readCells } from "../workbook/read";
import type { Ask } from "../workbook/selection";
import { addSheet, defineName, goTo } from "../workbook/write";
import { type Draft, fileSheet, marketSheet } from "./market-sheet";
import { markReplaced } from "./replaced-sheet";
import { FIT_KEYS, type Source, underlyingOf } from "./sources";

/** A spot within this factor of the last market's is taken for the same underlying. */
const SAME_UNDERLYING = 1.2;

export async function saveVol(form: Form, ask: Ask): Promise<string | void> {
  const source = form.cell("source") as Exclude<Source, "fit">;
  const { link, text } = form.input(source)!;
  if (!(await (link ? saveVolTable(link, ask) : saveVolCell(typedCell(text), ask)))) return;
  forget([source]);
  const market = await readMarket();
  return `Saved. Give ${VOL_NAME} as the vol of any formula.${market ? ` The market ${market.name} is as it was.` : ""}`;
}

/** The date of the quotes, where the chain or the user gives one. */
function dateOf({ form, reading }: Draft): number | string | undefined {
  const date = reading ? reading.lines.find(({ item }) => item === "today")?.value : form.cell("quotesDate");
  return dayOf(date) === undefined ? undefined : (date as number | string);
}

/** What saving would replace, as a sentence. */
async function replaced(old: Market | null): Promise<string | null> {
  if (old) {
    const names = `${MARKET_NAME}, ${SPOT_NAME}, ${CURVES_NAME} or ${VOL_NAME}`;
    return `The market is now ${old.name}. Every formula that uses ${names} will change.`;
  }
  const vol = await readSavedVol();
  return vol && `${VOL_NAME} is now ${describeVol(vol)}. Every formula that uses it will change.`;
}

interface HeldDate {
  readonly text: string;
  readonly day: number | undefined;
  readonly formula: string | undefined;
}

/** The valuation date in FD_Settings, or null if the workbook has no such range. */
async function readHeldDate(): Promise<HeldDate | null> {
  const place = await locate(SETTINGS_NAME);
  if (!place) return null;
  const { values, formulas } = await readCells(place);
  const { text, value } = heldSettings(values).today;
  return { text, day: dayOf(value), formula: formulas[rowOf(values, TODAY_SETTING)]?.[1] || undefined };
}

/** Undated quotes must not inherit the date that came with the old market. Says that it will go, if so. */
function undated({ day, formula }: HeldDate, old: Market | null): string | null {
  if (old?.date === undefined || formula || day !== dayOf(old.date)) return null;
  return `These quotes have no date, so the valuation date, ${showDay(old.date)}, will be cleared.`;
}

/** How saving would change a valuation date that is set, as a sentence. */
function redated({ text, day, formula }: HeldDate, date: number | string): string | null {
  if (!formula && (text === "" || day === dayOf(date))) return null;
  const from = formula ? `the formula ${formula}` : text;
  return `The valuation date will change from ${from} to ${showDay(date)}, the date of these quotes.`;
}

/** A reference to the quotes. Those from a file are first put on a sheet of their own. */
async function quotesInWorkbook(form: Form): Promise<string> {
  const link = form.input("quotes")?.link;
  // The new list can't read the name that is about to be its own.
  if (link) return link === MARKET_NAME ? reference((await locate(link))!) : link;
  const rows = form.block("quotes")!;
  const sheet = await addSheet(fileSheet(rows));
  return reference({ sheet, row: 0, column: 0, height: rows.length, width: rows[0].length });
}

/** Levels that were typed as prices belong to the underlying that they were typed for. */
function forgetPrices(): void {
  const typed = Object.entries(currentForms().typed);
  const holdsLevels = (key: string): boolean =>
    Boolean(FIELDS[key as FieldKey].level) || /strikes$/i.test(key);
  forget(
    typed
      .filter(([key, { text, link }]) => holdsLevels(key) && !link && !isPercentText(text))
      .map(([key]) => key),
  );
}

/** It asks one question, if any, and before it writes anything. */
export async function saveMarket(draft: Draft, ask: Ask): Promise<string | void> {
  const [old, date] = [await readMarket(), dateOf(draft)];
  const [replacing, heldDate] = [await replaced(old), await readHeldDate()];
  const redating = heldDate && date !== undefined && redated(heldDate, date);
  const undating = heldDate && date === undefined && undated(heldDate, old);
  const settings = await readSettings();
  const [held, underlying] = [heldUnderlying(settings), underlyingOf(draft.form)];
  const switching =
    settings &&
    held !== underlying &&
    `In ${SETTINGS_NAME}, underlying will change from ${held} to ${underlying}, for every formula that uses it.`;
  const doubt =
    draft.loose.length > 0 &&
    `The fit is poor at ${draft.loose.map(tenor).join(", ")}, and prices will be too.`;
  const text = [doubt, replacing, redating, undating, switching].filter(Boolean).join(" ");
  const question = replacing
    ? { title: `Replace ${old ? "the market" : VOL_NAME}?`, text, accept: "Replace" }
    : doubt
      ? { title: "Save a poor fit?", text, accept: "Save it" }
      : { title: `Change the ${redating ? "valuation date" : "underlying"}?`, text, accept: "Change it" };
  if (text && !(await ask(question))) return;

  await ensureSettings();
  const agreed: Ask = async () => true;
  if (date !== undefined) await setValuationDate(date, agreed);
  if (undating) await writeSettings([{ setting: TODAY_SETTING, content: DEFAULT }], agreed);
  if (held !== underlying) await setUnderlying(underlying, agreed);
  const hadDividends = (await findName(DIVIDENDS_NAME)) !== "missing";
  const { plan, dividends } = marketSheet(draft, await quotesInWorkbook(draft.form));
  const sheet = await addSheet(plan);
  if (hadDividends || draft.form.input("quotesDividends"))
    await defineName(
      DIVIDENDS_NAME,
      dividends.includes("!") ? dividends : reference({ sheet, ...parseArea(dividends) }),
    );
  if (old?.anchor) await markReplaced(old.anchor);
  await goTo({ sheet, ...parseArea("A1") });

  const move = series(draft.results.list, "spot")[0]! / (old?.spot ?? NaN);
  if (!(move < SAME_UNDERLYING && move > 1 / SAME_UNDERLYING)) forgetPrices();
  forget(FIT_KEYS);
  changeForms(() => ({ choices: undefined }));
  const dated = date === undefined ? "" : `, as of ${showDay(date)}`;
  return `Saved. Every tab now prices on ${draft.name}${dated}.`;
}
