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
  title: { fontSize: "inherit", lineHeight: "inherit" },
});

interface MessageProps {
  readonly intent: MessageBarIntent;
  readonly title?: string;
  /** A button in the top right corner. */
  readonly corner?: ReactElement;
  readonly children: ReactNode;
}

export function Message({ intent, title, corner, children }: MessageProps): ReactElement {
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
      </MessageBarBody>
      {corner && <MessageBarActions containerAction={corner} />}
    </MessageBar>
  );
}
