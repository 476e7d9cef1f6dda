import { createRoot } from "react-dom/client";
import { App } from "./app";

/** Call it once Office is ready. */
export function mountPane(root: HTMLElement): void {
  createRoot(root).render(<App />);
}
