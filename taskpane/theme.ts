/** Fluent's themes in Excel's green, following Office's theme, or the system's where Office gives none. */
import {
  type BrandVariants,
  createDarkTheme,
  createLightTheme,
  type Theme,
} from "@fluentui/react-components";
import { useSyncExternalStore } from "react";

// prettier-ignore
const GREENS: BrandVariants = {
  10: "#02140a", 20: "#052412", 30: "#07331b", 40: "#094223", 50: "#0b502a", 60: "#0c5f32", 70: "#0e6e3a", 80: "#107c41",
  90: "#2f9a5d", 100: "#52b57b", 110: "#6dc290", 120: "#88cea5", 130: "#a3dab9", 140: "#bfe6ce", 150: "#d6efe0", 160: "#ebf7f0",
};

const FONT = "'Segoe UI', -apple-system, BlinkMacSystemFont, Roboto, 'Helvetica Neue', Arial, sans-serif";

export const LIGHT: Theme = { ...createLightTheme(GREENS), fontFamilyBase: FONT };
export const DARK: Theme = { ...createDarkTheme(GREENS), fontFamilyBase: FONT };

const DARK_SYSTEM = "(prefers-color-scheme: dark)";

/** Reading the theme calls into the host, and throws where the host has none to give. */
function officeBackground(): string {
  try {
    return Office.context?.officeTheme?.bodyBackgroundColor ?? "";
  } catch {
    return "";
  }
}

function isDark(): boolean {
  const background = /^#?(..)(..)(..)$/.exec(officeBackground());
  if (!background) return matchMedia(DARK_SYSTEM).matches;
  return background.slice(1).reduce((sum, channel) => sum + parseInt(channel, 16), 0) < 3 * 128;
}

/** Excel has no event for a change of theme, so it is also read again whenever the pane gets the focus. */
function subscribe(onChange: () => void): () => void {
  const system = matchMedia(DARK_SYSTEM);
  system.addEventListener("change", onChange);
  window.addEventListener("focus", onChange);
  return () => {
    system.removeEventListener("change", onChange);
    window.removeEventListener("focus", onChange);
  };
}

export function useTheme(): Theme {
  return useSyncExternalStore(subscribe, isDark) ? DARK : LIGHT;
}
