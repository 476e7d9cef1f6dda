import { Label, makeStyles, tokens, useId } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

const useStyles = makeStyles({
  frame: { display: "grid", gridTemplateColumns: "minmax(0, 1fr)", gap: "2px", alignContent: "start" },
  top: { display: "flex", justifyContent: "space-between", gap: "6px", whiteSpace: "nowrap" },
  label: { color: tokens.colorNeutralForeground2 },
  aside: {
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    color: tokens.colorBrandForeground1,
    overflow: "hidden",
    textOverflow: "ellipsis",
  },
});

interface LabelledProps {
  readonly label: string;
  /** Of the six columns of `Fields`. */
  readonly span?: number;
  readonly startsRow?: boolean;
  /** Shown opposite the label. */
  readonly aside?: ReactNode;
  /** Given the id that the control must have. */
  readonly children: (id: string) => ReactNode;
}

export function Labelled({ label, span = 2, startsRow, aside, children }: LabelledProps): ReactElement {
  const styles = useStyles();
  const id = useId();
  return (
    <div className={styles.frame} style={{ gridColumn: `${startsRow ? "1 / " : ""}span ${span}` }}>
      <div className={styles.top}>
        <Label htmlFor={id} size="small" className={styles.label}>
          {label}
        </Label>
        {aside && <span className={styles.aside}>{aside}</span>}
      </div>
      {children(id)}
    </div>
  );
}
