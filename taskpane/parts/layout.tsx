/** The pieces that every tab is laid out with. */
import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { Reports } from "./reports";

const WIDE = "@media (min-width: 680px)";

const useStyles = makeStyles({
  scroller: { flexGrow: 1, minHeight: 0, overflowY: "auto", overflowX: "hidden" },
  body: {
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr)",
    alignItems: "start",
    gap: "14px 24px",
    padding: "12px",
    [WIDE]: { gridTemplateColumns: "minmax(300px, 2fr) minmax(0, 3fr)", gridTemplateRows: "auto 1fr" },
  },
  stack: { display: "flex", flexDirection: "column", gap: "10px", minWidth: 0 },
  tall: { [WIDE]: { gridRow: "span 2" } },
  footer: {
    display: "flex",
    alignItems: "center",
    gap: "10px",
    padding: "8px 12px",
    borderTop: `1px solid ${tokens.colorNeutralStroke2}`,
    backgroundColor: tokens.colorNeutralBackground2,
  },
  fields: { display: "grid", gridTemplateColumns: "repeat(6, minmax(0, 1fr))", gap: "6px 8px" },
  heading: {
    display: "flex",
    alignItems: "center",
    justifyContent: "space-between",
    gap: "8px",
    minHeight: "24px",
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  title: { margin: 0, fontSize: tokens.fontSizeBase300, fontWeight: tokens.fontWeightSemibold },
  section: { gap: "6px" },
  clamped: { display: "-webkit-box", WebkitBoxOrient: "vertical", WebkitLineClamp: 2, overflow: "hidden" },
  note: {
    margin: 0,
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    color: tokens.colorNeutralForeground3,
    overflowWrap: "anywhere",
  },
});

interface Children {
  readonly children: ReactNode;
}

/** A tab: one column in a narrow pane and two in a wide one, over a footer that stays in view. */
export function Page({ children, footer }: Children & { footer: ReactNode }): ReactElement {
  const styles = useStyles();
  return (
    <>
      <div className={styles.scroller}>
        <div className={styles.body}>{children}</div>
      </div>
      <Reports />
      <div className={styles.footer}>{footer}</div>
    </>
  );
}

/** In a wide pane, a `tall` one stands beside both the stack before it and the stack after it. */
export function Stack({ children, tall }: Children & { tall?: boolean }): ReactElement {
  const styles = useStyles();
  return <div className={mergeClasses(styles.stack, tall && styles.tall)}>{children}</div>;
}

/** A grid of six columns, of which each field says how many it spans. */
export function Fields({ children }: Children): ReactElement {
  return <div className={useStyles().fields}>{children}</div>;
}

export function Section({
  title,
  tools,
  children,
}: Children & { title: string; tools?: ReactNode }): ReactElement {
  const styles = useStyles();
  return (
    <section className={mergeClasses(styles.stack, styles.section)}>
      <div className={styles.heading}>
        <h2 className={styles.title}>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

/** `clamped` cuts it off after two lines. */
export function Note({ children, clamped }: Children & { clamped?: boolean }): ReactElement {
  const styles = useStyles();
  return <p className={mergeClasses(styles.note, clamped && styles.clamped)}>{children}</p>;
}
