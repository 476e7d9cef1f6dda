/** The line over every tab that says which market it prices on, and the way to leave or override that. */
import {
  Button,
  makeStyles,
  Menu,
  MenuButton,
  MenuDivider,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
  mergeClasses,
  tokens,
} from "@fluentui/react-components";
import { QuestionCircleRegular } from "@fluentui/react-icons";
import type { ReactElement, ReactNode } from "react";
import { useInputs } from "../inputs/store";
import type { Market } from "../stored/market";
import { useQuoteFile } from "../surface/take-quotes";
import { level } from "../text";
import { MARKET_KEYS } from "./standing";
import { showDay } from "./valuation-date";

const useStyles = makeStyles({
  line: {
    display: "flex",
    alignItems: "center",
    gap: "2px",
    padding: "3px 4px 3px 12px",
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    color: tokens.colorNeutralForeground2,
    backgroundColor: tokens.colorNeutralBackground3,
  },
  on: { backgroundColor: tokens.colorBrandBackground2 },
  changed: { backgroundColor: tokens.colorStatusWarningBackground1 },
  text: { flexGrow: 1, minWidth: 0, margin: 0, overflowWrap: "anywhere", "& span": { whiteSpace: "nowrap" } },
  button: { flexShrink: 0, minWidth: 0, padding: "2px 6px", color: tokens.colorBrandForeground2 },
});

function ChangeMenu({ saved, openFile }: { saved: Market; openFile: () => void }): ReactElement {
  const { market, choose, setInput } = useInputs();
  return (
    <Menu>
      <MenuTrigger disableButtonEnhancement>
        <MenuButton size="small" appearance="transparent" className={useStyles().button}>
          Change
        </MenuButton>
      </MenuTrigger>
      <MenuPopover>
        <MenuList>
          {MARKET_KEYS.filter((key) => !market.overridden.includes(key)).map((key) => (
            <MenuItem
              key={key}
              onClick={() => setInput(key, { text: key === "spot" ? String(saved.spot ?? "") : "" })}
            >
              Override the {key}
            </MenuItem>
          ))}
          <MenuDivider />
          <MenuItem onClick={openFile}>Open other quotes…</MenuItem>
          <MenuItem onClick={() => choose({ left: true })}>Leave this market</MenuItem>
        </MenuList>
      </MenuPopover>
    </Menu>
  );
}

function Described({ saved: { name, date, spot, quotedSpot, isBusy } }: { saved: Market }): ReactElement {
  const { overridden, day, otherDay } = useInputs().market;
  const undated = day === undefined ? "undated" : `undated, taken as ${showDay(day)}`;
  const own = [...overridden, ...(otherDay === undefined ? [] : [`date, ${showDay(otherDay)}`])];
  return (
    <>
      <b>{name}</b> · <span>{date !== undefined ? showDay(date) : isBusy ? "calculating…" : undated}</span>
      {spot !== undefined && (
        <>
          {" "}
          · <span>spot {level(spot)}</span>
          {level(quotedSpot ?? spot) !== level(spot) && (
            <>
              , <span>quoted at {level(quotedSpot!)}</span>
            </>
          )}
        </>
      )}
      {own.length > 0 && <b> · with your own {own.join(", ")}</b>}
    </>
  );
}

export function MarketLine(): ReactElement {
  const styles = useStyles();
  const { market, choose, isReady } = useInputs();
  const { saved, inUse, overridden, otherDay, otherUnderlying } = market;
  const [picker, openFile] = useQuoteFile();
  const button = (text: string, onClick: () => void): ReactElement => (
    <Button size="small" appearance="transparent" className={styles.button} onClick={onClick}>
      {text}
    </Button>
  );
  const [text, control]: ReactNode[] = !isReady
    ? ["Reading the workbook…"]
    : !saved
      ? ["No market yet.", button("Open quotes…", openFile)]
      : inUse
        ? [<Described saved={saved} />, <ChangeMenu saved={saved} openFile={openFile} />]
        : [
            <>
              <b>Your own inputs,</b> not the market {saved.name}
            </>,
            button("Use the market", () => choose({ left: false })),
          ];
  const isChanged =
    saved && (!inUse || overridden.length > 0 || otherDay !== undefined || otherUnderlying || saved.fault);
  return (
    <section
      aria-label="Market"
      className={mergeClasses(styles.line, inUse && styles.on, !!isChanged && styles.changed)}
    >
      <p className={styles.text}>{text}</p>
      {control}
      <Button
        as="a"
        href="help.html#pane"
        target="_blank"
        rel="noopener"
        size="small"
        appearance="transparent"
        title="Help"
        aria-label="Help"
        icon={<QuestionCircleRegular />}
      />
      {picker}
    </section>
  );
}
