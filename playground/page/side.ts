/** Shows, hides and resizes the task pane. While hidden its page keeps running, and keeps its size, as it may in Excel. */
import { BehaviorSubject } from "rxjs";
import { element } from "./elements";

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: 20, ArrowRight: -20 };

/** Returns whether the pane is shown, as that changes. */
export function offerPaneControls(): BehaviorSubject<boolean> {
  const isShown = new BehaviorSubject(true);
  const [side, splitter, pane, toggle] = ["side", "splitter", "pane", "toggle-pane"].map((id) => element(id));
  function resize(wanted: number): void {
    const width = Math.min(Math.max(wanted, Number(splitter.ariaValueMin)), Number(splitter.ariaValueMax));
    pane.style.width = `${width}px`;
    splitter.ariaValueNow = String(Math.round(width));
  }
  splitter.onpointerdown = ({ pointerId }): void => splitter.setPointerCapture(pointerId);
  splitter.onpointermove = ({ pointerId, clientX }): void => {
    if (splitter.hasPointerCapture(pointerId)) resize(innerWidth - clientX);
  };
  splitter.onkeydown = ({ key }): void => resize(pane.offsetWidth + (KEY_STEPS[key] ?? 0));
  toggle.onclick = (): void => {
    side.hidden = !side.hidden;
    toggle.ariaExpanded = String(!side.hidden);
    toggle.textContent = side.hidden ? "Show pane" : "Hide pane";
    isShown.next(!side.hidden);
  };
  return isShown;
}
