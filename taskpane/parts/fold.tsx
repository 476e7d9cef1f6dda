import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

const useStyles = makeStyles({
  title: { cursor: "pointer", fontSize: tokens.fontSizeBase200, color: tokens.colorNeutralForeground2 },
  content: { display: "flex", flexDirection: "column", gap: "8px", paddingTop: "6px" },
});

interface FoldProps {
  readonly title: string;
  /** It opens or closes when this changes. In between, it is the user's to fold. */
  readonly open?: boolean;
  readonly children: ReactNode;
}

export function Fold({ title, open, children }: FoldProps): ReactElement {
  const styles = useStyles();
  return (
    <details open={open}>
      <summary className={styles.title}>{title}</summary>
      <div className={styles.content}>{children}</div>
    </details>
  );
}
