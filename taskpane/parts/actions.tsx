/** Runs the pane's commands one at a time, each as one step of Undo, asks their questions, and reports how each ended. */
import {
  Button,
  Dialog,
  DialogActions,
  DialogBody,
  DialogContent,
  DialogSurface,
  DialogTitle,
} from "@fluentui/react-components";
import {
  createContext,
  type ReactElement,
  type ReactNode,
  useContext,
  useMemo,
  useRef,
  useState,
} from "react";
import { refresh } from "../hooks/use-workbook";
import { keepForms } from "../stored/forms";
import { messageOf } from "../text";
import type { Ask, Question } from "../workbook/selection";
import { asOneStep } from "../workbook/session";

/** Resolves to a line that says what it did, or to nothing if there is nothing to say. */
export type Command = (ask: Ask) => Promise<string | void>;

export interface Report {
  readonly intent: "success" | "error";
  readonly text: string;
}

interface Actions {
  /** Never rejects: a failure becomes the report. */
  readonly run: (command: Command) => Promise<void>;
  readonly report: Report | null;
  readonly dismiss: () => void;
}

interface OpenQuestion extends Question {
  readonly answer: (agreed: boolean) => void;
}

const ActionsContext = createContext<Actions | null>(null);

export function useActions(): Actions {
  const actions = useContext(ActionsContext);
  if (!actions) throw new Error("useActions needs an ActionsProvider above it.");
  return actions;
}

function Confirmation({ title, text, accept, answer }: OpenQuestion): ReactElement {
  return (
    <Dialog open modalType="alert" onOpenChange={() => answer(false)}>
      <DialogSurface style={{ maxWidth: "min(420px, calc(100vw - 24px))", overflowWrap: "anywhere" }}>
        <DialogBody>
          <DialogTitle>{title}</DialogTitle>
          <DialogContent>{text}</DialogContent>
          <DialogActions>
            <Button onClick={() => answer(false)}>Cancel</Button>
            <Button appearance="primary" onClick={() => answer(true)}>
              {accept}
            </Button>
          </DialogActions>
        </DialogBody>
      </DialogSurface>
    </Dialog>
  );
}

export function ActionsProvider({ children }: { children: ReactNode }): ReactElement {
  const [report, setReport] = useState<Report | null>(null);
  const [question, setQuestion] = useState<OpenQuestion | null>(null);
  const queue = useRef(Promise.resolve());

  const actions = useMemo((): Actions => {
    const ask: Ask = async (asked) => {
      const opener = document.activeElement;
      const agreed = await new Promise<boolean>((answer) => setQuestion({ ...asked, answer }));
      setQuestion(null);
      if (opener instanceof HTMLElement) setTimeout(() => opener.focus());
      return agreed;
    };
    const perform = async (command: Command): Promise<void> => {
      try {
        const text = await asOneStep(() => command(ask).finally(keepForms));
        setReport(text ? { intent: "success", text } : null);
      } catch (error) {
        setReport({ intent: "error", text: messageOf(error) });
      }
      refresh();
    };
    const run = (command: Command): Promise<void> => {
      setReport(null);
      queue.current = queue.current.then(() => perform(command));
      return queue.current;
    };
    return { run, report, dismiss: () => setReport(null) };
  }, [report]);

  return (
    <ActionsContext.Provider value={actions}>
      {children}
      {question && <Confirmation {...question} />}
    </ActionsContext.Provider>
  );
}
