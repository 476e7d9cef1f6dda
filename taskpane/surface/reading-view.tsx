/** How a chain was read, the doubts that remain, and a way to name a column. */
import { makeStyles, Select, tokens } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { NAMED_OPTIONS } from "../../functions/settings/table";
import { Labelled } from "../inputs/labelled";
import { useInputs } from "../inputs/store";
import { Figures } from "../parts/figures";
import { Fold } from "../parts/fold";
import { Fields, Section } from "../parts/layout";
import { Message } from "../parts/message";
import { inPaneWords } from "../parts/refusal";
import { capitalised, level } from "../text";
import { type ChainReading, type Line, withTerm } from "./reading";
import { FIT_KEYS } from "./sources";

const COLUMN_TERMS = NAMED_OPTIONS.map(({ name }): string => name).filter((name) => name.endsWith(" column"));

/** The items that are always in view, each with its label. */
const HEADLINE = { today: "date", spot: "spot", rate: "rate", style: "style" };

const useStyles = makeStyles({
  table: {
    borderCollapse: "collapse",
    width: "100%",
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    overflowWrap: "anywhere",
    "& th, & td": {
      padding: "3px 6px 3px 0",
      textAlign: "left",
      verticalAlign: "top",
      borderTop: `1px solid ${tokens.colorNeutralStroke3}`,
    },
    "& th": { width: "38%", fontWeight: tokens.fontWeightRegular },
  },
  source: { color: tokens.colorNeutralForeground3 },
});

function shown({ item, value }: Line): string {
  if (typeof value !== "number") return value;
  return item === "rate" ? `${(100 * value).toFixed(2)}%` : level(value);
}

function ColumnChooser({ headings }: Pick<ChainReading, "headings">): ReactElement {
  const { inputs, setInput } = useInputs();
  const [term, setTerm] = useState(COLUMN_TERMS[0]);
  const name = (column: string): void =>
    setInput("quotesTerms", { text: withTerm(inputs.quotesTerms.text, term, column) });
  const narrow = { style: { minWidth: 0 } };
  return (
    <Fields>
      <Labelled label="Take the" span={3}>
        {(id) => (
          <Select
            id={id}
            size="small"
            select={narrow}
            value={term}
            onChange={(_, { value }) => setTerm(value)}
          >
            {COLUMN_TERMS.map((each) => (
              <option key={each} value={each}>
                {each.replace(/ column$/, "")}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      <Labelled label="From column" span={3}>
        {(id) => (
          <Select id={id} size="small" select={narrow} value="" onChange={(_, { value }) => name(value)}>
            <option value="">Choose…</option>
            {headings.map((heading, i) => (
              <option key={i} value={i + 1}>{`${i + 1} ${heading}`}</option>
            ))}
          </Select>
        )}
      </Labelled>
    </Fields>
  );
}

export function ReadingView({ lines, headings }: ChainReading): ReactElement {
  const styles = useStyles();
  const headline = Object.entries(HEADLINE).flatMap(([item, label]) =>
    lines.filter((line) => line.item === item).map((line) => [label, shown(line)] as const),
  );
  const doubts = lines.filter(({ item }) => item === "doubt");
  const dropped = lines.filter(({ item }) => item === "expiry dropped").length;
  const title = `Columns, sources and what was dropped${dropped > 0 ? `: ${dropped} ${dropped === 1 ? "expiry" : "expiries"}` : ""}`;
  return (
    <Section title="How the chain was read">
      <Figures items={headline} />
      {doubts.map(({ value, source }, i) => (
        <Message key={i} intent="warning" title={`${capitalised(String(value))}:`}>
          {inPaneWords(source, FIT_KEYS)}
        </Message>
      ))}
      <Fold
        title={title}
        open={lines.some(({ item, value }) => item === "refusal" && /column/.test(String(value)))}
      >
        <ColumnChooser headings={headings} />
        <table className={styles.table} aria-label="The chain's reading">
          <tbody>
            {lines
              .filter(({ item }) => item !== "doubt" && item !== "refusal")
              .map((line, i) => (
                <tr key={i}>
                  <th scope="row">{line.item}</th>
                  <td>
                    {shown(line)} <span className={styles.source}>{inPaneWords(line.source, FIT_KEYS)}</span>
                  </td>
                </tr>
              ))}
          </tbody>
        </table>
      </Fold>
    </Section>
  );
}
