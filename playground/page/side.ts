/** Shows, hides and resizes the task pane. Its page keeps running while hidden, as it does in Excel. */
import { element } from "./elements";

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: 20, ArrowRight: -20 };

export function offerPaneControls(): void {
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
  };
}
