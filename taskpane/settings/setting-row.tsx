import { Input, Label, makeStyles, mergeClasses, Select, tokens, useId } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";
import { useActions } from "../parts/actions";
import type { Setting } from "../stored/settings-sheet";
import { capitalised } from "../text";
import { changeSetting } from "./change";
import { fromTyped, type Held } from "./choices";

/** Labels for the names that are not words. */
const LABELS: Readonly<Record<string, string>> = {
  today: "Valuation date",
  spacesteps: "Space steps",
  timesteps: "Time steps",
  smin: "Lowest spot",
  smax: "Highest spot",
  stdevs: "Standard deviations",
};

const useStyles = makeStyles({
  row: { display: "grid", gridTemplateColumns: "minmax(0, 1fr) 156px", alignItems: "center", gap: "2px 8px" },
  line: {
    gridColumn: "1 / -1",
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    color: tokens.colorNeutralForeground3,
    overflowWrap: "anywhere",
  },
  error: { color: tokens.colorStatusDangerForeground1 },
  control: { minWidth: 0, "& select, & input": { minWidth: 0 } },
});

interface SettingRowProps {
  readonly setting: Setting;
  readonly held: Held;
  /** Whether it is set though the scheme has no use for it. */
  readonly stray: boolean;
}

/** One setting. A choice is written at once, and typing on Enter or on leaving the field, if it can be read. */
export function SettingRow({ setting, held, stray }: SettingRowProps): ReactElement {
  const styles = useStyles();
  const id = useId();
  const { run } = useActions();
  const [draft, setDraft] = useState<Held & { typing: boolean; over: string }>();
  if (draft && !draft.typing && draft.over !== held.text) setDraft(undefined);
  const shown = draft ?? held;

  const commit = (text: string): void => {
    const next = fromTyped(setting, text);
    if (next.text === held.text && (!draft || draft.typing || draft.error)) return setDraft(undefined);
    setDraft({ ...next, typing: false, over: held.text });
    if (next.error) return;
    void run(async (ask) => {
      let written = false;
      try {
        written = await changeSetting(setting, next, ask);
      } finally {
        if (!written) setDraft(undefined);
      }
    });
  };

  const error =
    shown.error ??
    (stray ? "This scheme has no use for it, so formulas refuse it. Set it to the default." : undefined);
  const shared = {
    id,
    size: "small",
    className: styles.control,
    "aria-describedby": `${id}-line`,
    "aria-invalid": !!error,
  } as const;
  const words = setting.values ?? [];
  return (
    <div className={styles.row}>
      <Label htmlFor={id} size="small" weight="semibold">
        {LABELS[setting.name] ?? capitalised(setting.name)}
      </Label>
      {setting.kind === "word" ? (
        <Select {...shared} value={shown.text} onChange={(_, { value }) => commit(value)}>
          <option value="">
            {words.includes(setting.default) ? `${setting.default} (default)` : "default"}
          </option>
          {[...new Set([...words.filter((word) => word !== setting.default), shown.text])]
            .filter(Boolean)
            .map((word) => (
              <option key={word}>{word}</option>
            ))}
        </Select>
      ) : (
        <Input
          {...shared}
          autoComplete="off"
          placeholder={setting.kind === "date" ? "yyyy-mm-dd" : setting.default}
          value={shown.text}
          onChange={(_, { value }) => setDraft({ text: value, typing: true, over: held.text })}
          onBlur={() => draft?.typing && commit(draft.text)}
          onKeyDown={({ key }) => {
            if (key === "Enter" && draft?.typing) commit(draft.text);
            if (key === "Escape") setDraft(undefined);
          }}
        />
      )}
      <span id={`${id}-line`} aria-live="polite" className={mergeClasses(styles.line, error && styles.error)}>
        {error ?? setting.description}
      </span>
    </div>
  );
}
