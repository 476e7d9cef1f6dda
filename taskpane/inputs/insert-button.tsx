import type { ReactElement } from "react";
import { CommandButton } from "../parts/command-button";
import { ensureSettings } from "../stored/settings";
import { a1, type Place } from "../workbook/address";
import { type Ask, insertAtSelection, type Insertion } from "../workbook/selection";

interface InsertButtonProps {
  readonly build: ((corner: Place) => Insertion) | null;
  readonly minor?: boolean;
  readonly label?: string;
}

/** Inserts what `build` lays out at the selected cell. It is off while there is nothing sound to insert. */
export function InsertButton({ build, ...look }: InsertButtonProps): ReactElement {
  const insert =
    build &&
    (async (ask: Ask): Promise<string | void> => {
      const place = await insertAtSelection(build, ask, ensureSettings);
      if (place) return `Inserted in ${a1(place)} on ${place.sheet}.`;
    });
  return (
    <CommandButton command={insert} {...look}>
      Insert
    </CommandButton>
  );
}
