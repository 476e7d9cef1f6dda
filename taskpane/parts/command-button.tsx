import { Button } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { type Command, useActions } from "./actions";

interface CommandButtonProps {
  /** null turns the button off. */
  readonly command: Command | null;
  /** Whether it is other than the tab's main button. */
  readonly minor?: boolean;
  /** Its name for a screen reader, where its text is not enough. */
  readonly label?: string;
  readonly children: string;
}

/** Runs a command, and is off until that ends, so that a double click runs it once. */
export function CommandButton({ command, minor, label, children }: CommandButtonProps): ReactElement {
  const { run } = useActions();
  const [running, setRunning] = useState(false);
  const start = async (): Promise<void> => {
    setRunning(true);
    if (command) await run(command);
    setRunning(false);
  };
  return (
    <Button
      appearance={minor ? "secondary" : "primary"}
      size={minor ? "small" : "medium"}
      style={{ flexShrink: 0 }}
      aria-label={label}
      disabledFocusable={running || !command}
      onClick={() => void start()}
    >
      {children}
    </Button>
  );
}
