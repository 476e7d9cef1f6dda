import { Button, makeStyles, mergeClasses, ProgressBar, tokens } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useEffect, useState } from "react";
import type { Calculation } from "../hooks/use-calculation";
import type { FieldKey } from "../inputs/fields";
import { Note } from "./layout";
import { Refusal } from "./refusal";

/** Work that ends sooner than this shows no progress bar, so that typing does not flicker. */
const LONG_MS = 600;

const useStyles = makeStyles({
  frame: { position: "relative", display: "flex", flexDirection: "column", gap: "10px" },
  content: { display: "flex", flexDirection: "column", gap: "10px", transition: "opacity 100ms" },
  stale: { opacity: 0.35, transitionDelay: "150ms" },
  row: { display: "flex", alignItems: "center", gap: "10px", whiteSpace: "nowrap" },
  over: {
    position: "absolute",
    inset: "0 0 auto",
    zIndex: 1,
    paddingBottom: "6px",
    backgroundColor: tokens.colorNeutralBackground1,
  },
});

function Progress({ calculation, over }: { calculation: Calculation<unknown>; over: boolean }): ReactNode {
  const styles = useStyles();
  const [long, setLong] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLong(true), LONG_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!long) return null;
  return (
    <div className={mergeClasses(styles.row, over && styles.over)}>
      <span>Calculating…</span>
      <ProgressBar aria-label="Calculating" thickness="large" value={calculation.progress} />
      <Button size="small" style={{ flexShrink: 0 }} onClick={calculation.cancel}>
        Cancel
      </Button>
    </div>
  );
}

interface OutcomeProps<T> {
  readonly of: Calculation<T>;
  /** Whether to show no progress bar, because this waits for a calculation that shows its own. */
  readonly quiet?: boolean;
  /** The fields on show, which a refusal can then name. */
  readonly fields?: readonly FieldKey[];
  readonly children: (value: T) => ReactNode;
}

/** A calculation's value, its progress or its refusal. A value that is out of date is faded. */
export function Outcome<T>({ of: calculation, quiet, fields, children }: OutcomeProps<T>): ReactElement {
  const styles = useStyles();
  const { status, value, error, restart } = calculation;
  if (status === "failed") return <Refusal message={error!} fields={fields} />;
  if (status === "cancelled") {
    return (
      <div className={styles.row}>
        <Note>Cancelled.</Note>
        <Button size="small" onClick={restart}>
          Calculate again
        </Button>
      </div>
    );
  }
  const busy = status === "busy";
  return (
    <div className={styles.frame} aria-busy={busy}>
      {busy && !quiet && <Progress calculation={calculation} over={value !== undefined} />}
      {value !== undefined && (
        <div className={mergeClasses(styles.content, busy && styles.stale)}>{children(value)}</div>
      )}
    </div>
  );
}
