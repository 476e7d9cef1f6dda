/** What stands between the saved market and the numbers that the user expects. It is shown over every tab. */
import { Button, makeStyles } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useCallback } from "react";
import { useWorkbook } from "../hooks/use-workbook";
import { useInputs } from "../inputs/store";
import { CommandButton } from "../parts/command-button";
import { Message } from "../parts/message";
import { useNavigation } from "../parts/navigation";
import { changeForms, forget } from "../stored/forms";
import { readRecipe, type Recipe } from "../surface/recipe";
import { FIT_KEYS } from "../surface/sources";
import { parsePlace, plain, reference } from "../workbook/address";
import { grownTable } from "../workbook/grown";
import { isManual } from "../workbook/read";
import { setUnderlying } from "./underlying";
import { setValuationDate, showDay } from "./valuation-date";

const useStyles = makeStyles({
  notices: { display: "grid", gap: "6px", padding: "6px 12px 0", ":empty": { display: "none" } },
});

function DateQuestion({ date, otherDay }: { date: number | string; otherDay: number }): ReactElement {
  const { choose } = useInputs();
  const actions = (
    <>
      <CommandButton
        minor
        command={(ask) => setValuationDate(date, ask)}
      >{`Use ${showDay(date)}`}</CommandButton>
      <Button size="small" onClick={() => choose({ keptDate: otherDay })}>
        Keep {showDay(otherDay)}
      </Button>
    </>
  );
  return (
    <Message intent="warning" title="Which date?" actions={actions}>
      The valuation date is {showDay(otherDay)}, but these quotes are of {showDay(date)}. An expiry that is a
      date counts from the valuation date, and the quotes' expiries do not.
    </Message>
  );
}

function UnderlyingQuestion({ own, other }: { own: string; other: string }): ReactElement {
  const button = (
    <CommandButton minor command={(ask) => setUnderlying(own, ask)}>{`Use ${own}`}</CommandButton>
  );
  return (
    <Message intent="warning" title="Which underlying?" actions={button}>
      Settings has {other}, but these quotes were read as {own}. To read them otherwise, change “Options on”
      under Surface, and save the market again.
    </Message>
  );
}

/** The saved market's inputs with all of its download, if a longer one has been pasted over the first. */
async function longerRecipe(anchor: string): Promise<{ recipe: Recipe; was: string } | null> {
  const recipe = await readRecipe(parsePlace(anchor));
  const was = recipe?.quotes?.link;
  // Quotes from elsewhere than A1 may have been chosen from among others.
  const grown = was?.includes("!$A$1:") ? await grownTable(was) : null;
  return grown && { recipe: { ...recipe, quotes: { text: "", link: reference(grown) } }, was: was! };
}

function LongerQuotes({ anchor, name }: { anchor: string; name: string }): ReactNode {
  const show = useNavigation();
  const longer = useWorkbook(useCallback(() => longerRecipe(anchor), [anchor])).value;
  if (!longer) return null;
  const refit = (): void => {
    const about = { source: { text: "fit" }, quotesName: { text: name } };
    changeForms(({ typed }) => ({ typed: { ...typed, ...longer.recipe, ...about } }));
    show("Surface");
  };
  const button = (
    <Button size="small" onClick={refit}>
      Fit them all
    </Button>
  );
  return (
    <Message intent="warning" title="Some quotes are left out." actions={button}>
      The market reads {plain(longer.was)}, and they go on under that.
    </Message>
  );
}

function ManualCalculation(): ReactNode {
  return (
    useWorkbook(isManual).value && (
      <Message intent="warning" title="Calculation is manual.">
        The market takes in an edit only when you press F9.
      </Message>
    )
  );
}

export function MarketNotices({ onSurface }: { onSurface: boolean }): ReactElement {
  const { market, typed } = useInputs();
  const { saved, inUse, isInDoubt, otherDay, otherUnderlying } = market;
  const isDrafted = Boolean(typed.quotes?.link ?? typed.quotes?.file);
  const discard = (
    <Button size="small" onClick={() => forget(FIT_KEYS)}>
      Discard them
    </Button>
  );
  return (
    <div className={useStyles().notices}>
      {isInDoubt && <DateQuestion date={saved!.date!} otherDay={otherDay!} />}
      {otherUnderlying && <UnderlyingQuestion own={saved!.underlying!} other={otherUnderlying} />}
      {inUse && saved?.anchor && !isDrafted && (
        <LongerQuotes anchor={reference(saved.anchor)} name={saved.name} />
      )}
      {inUse && <ManualCalculation />}
      {isDrafted && !onSurface && (
        <Message intent="warning" actions={discard}>
          The quotes on the Surface tab are not saved, so nothing here uses them.
        </Message>
      )}
    </div>
  );
}
