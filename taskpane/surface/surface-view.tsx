/** The pictures of a vol surface, and how well it meets its quotes. */
import { Select, Tab, TabList } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { Chart } from "../charts/chart";
import { drawHeatMap } from "../charts/heat-map";
import { Figures } from "../parts/figures";
import { Note, Section } from "../parts/layout";
import { Message } from "../parts/message";
import { count, level, tenor } from "../text";
import { drawSmile, drawSmiles, drawSurface } from "./charts";
import type { Fit, Smile } from "./fit";
import type { Surface } from "./preview";

const MOST_LISTED = 3;

function FitSummary({ fit, expiries }: { fit: Fit; expiries: number }): ReactElement {
  const { quotes, rms, worst, worstAt, wings, inside, loose, arbitrages } = fit;
  const basisPoints = (vol: number): string =>
    Number.isFinite(vol) ? `${(1e4 * vol).toFixed(1)} bp` : "none";
  const items: [string, string][] = [
    ["quotes", quotes.toLocaleString("en")],
    ["expiries", String(expiries)],
    ["RMS error", basisPoints(rms)],
    ["worst", basisPoints(worst)],
  ];
  if (inside !== null) items.push(["in spread", `${Math.floor(100 * inside)}%`]);
  const listed = arbitrages
    .slice(0, MOST_LISTED)
    .map(({ kind, expiry, strike }) => `${kind} at ${tenor(expiry)}, strike ${level(strike)}`);
  if (arbitrages.length > MOST_LISTED) listed.push(`and ${arbitrages.length - MOST_LISTED} more`);
  return (
    <>
      <Figures items={items} />
      <Note>
        The worst is at {tenor(worstAt.expiry)}, strike {level(worstAt.strike)}
        {worstAt.isInside && ", and inside its spread"}.
        {wings &&
          ` The errors are of quotes over 5 delta. The ${count(wings.count, "quote")} further out ` +
            `${wings.count === 1 ? "misses by" : "miss by a median of"} ${basisPoints(wings.median)}.`}
      </Note>
      {loose.length > 0 && (
        <Message intent="warning" title={`The fit is poor at ${loose.map(tenor).join(", ")}.`}>
          It misses the quotes there by over a tenth of their vol, beyond any spread. Look at those smiles,
          and clear what is stale.
        </Message>
      )}
      {arbitrages.length === 0 ? (
        <Message intent="success">The quotes allow no arbitrage.</Message>
      ) : (
        <Message intent="warning" title={`${count(arbitrages.length, "arbitrage")} in the quotes:`}>
          {listed.join("; ")}.
        </Message>
      )}
    </>
  );
}

function QuotedSmiles({ smiles, first }: { smiles: readonly Smile[]; first: number }): ReactElement {
  const [chosen, setChosen] = useState<number>();
  const smile =
    smiles.find(({ expiry }) => expiry === chosen) ??
    smiles.find(({ expiry }) => expiry === first) ??
    smiles[0];
  const chooser = (
    <Select
      size="small"
      appearance="filled-lighter"
      aria-label="Expiry of the smile"
      value={smile.expiry}
      onChange={(_, { value }) => setChosen(Number(value))}
    >
      {smiles.map(({ expiry, flagged }) => (
        <option key={expiry} value={expiry}>
          {tenor(expiry) + (flagged?.length ? ", with arbitrage" : "")}
        </option>
      ))}
    </Select>
  );
  return (
    <Section title="Smile" tools={chooser}>
      <Chart
        label={`The fitted smile against the quotes at ${tenor(smile.expiry)}`}
        of={smile}
        draw={drawSmile}
      />
    </Section>
  );
}

export function SurfaceView({ surface }: { surface: Surface }): ReactElement {
  const { heat, smiles, spot, fit, failure } = surface;
  const [view, setView] = useState<unknown>("solid");
  const views = (
    <TabList
      size="small"
      aria-label="View"
      selectedValue={view}
      onTabSelect={(_, { value }) => setView(value)}
    >
      <Tab value="solid">3-D</Tab>
      <Tab value="flat">Heat map</Tab>
    </TabList>
  );
  return (
    <>
      {failure && <Message intent="warning">{failure}</Message>}
      {fit && <FitSummary fit={fit} expiries={smiles.length} />}
      {fit && <QuotedSmiles smiles={smiles} first={fit.liquid} />}
      <Section title="Local volatility" tools={views}>
        {view === "solid" ? (
          <Chart
            key="solid"
            solid
            label="Local volatility as a surface"
            of={heat}
            draw={drawSurface}
            height={250}
          />
        ) : (
          <Chart
            key="flat"
            label="Local volatility as a heat map"
            of={heat}
            draw={drawHeatMap}
            height={250}
          />
        )}
        {heat.reach && <Note>Drawn where the spot is likely to have gone by each time.</Note>}
      </Section>
      {!fit && smiles.length > 0 && (
        <Section title="Smiles">
          <Chart label="The implied vols that this local vol gives" of={smiles} draw={drawSmiles} />
        </Section>
      )}
      {spot && <Note>Shown at spot {level(spot)}, with no rate or yield.</Note>}
    </>
  );
}
