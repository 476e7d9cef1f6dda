import {
  makeStyles,
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  type MessageBarIntent,
  MessageBarTitle,
  tokens,
} from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";

const useStyles = makeStyles({
  bar: { flexShrink: 0, paddingTop: "6px", paddingBottom: 0 },
  body: {
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    overflowWrap: "anywhere",
    minWidth: 0,
    paddingTop: "2px",
  },
  actions: { display: "flex", flexWrap: "wrap", gap: "6px", marginTop: "6px" },
  title: { fontSize: "inherit", lineHeight: "inherit" },
});

interface MessageProps {
  readonly intent: MessageBarIntent;
  readonly title?: string;
  /** A button in the top right corner. */
  readonly corner?: ReactElement;
  /** Buttons under the text. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Message({ intent, title, corner, actions, children }: MessageProps): ReactElement {
  const styles = useStyles();
  return (
    <MessageBar
      intent={intent}
      layout="multiline"
      role={intent === "error" ? "alert" : "status"}
      className={styles.bar}
    >
      <MessageBarBody className={styles.body}>
        {title && <MessageBarTitle className={styles.title}>{title}</MessageBarTitle>}
        {children}
        {actions && <div className={styles.actions}>{actions}</div>}
      </MessageBarBody>
      {corner && <MessageBarActions containerAction={corner} />}
    </MessageBar>
  );
}
