/** What the charts have in common: their colours and the look of their axes. */
import type { Theme } from "@fluentui/react-components";
import type { Data, Layout, LayoutAxis } from "plotly.js";
import { DARK } from "../theme";

export interface Palette {
  readonly text: string;
  readonly muted: string;
  readonly grid: string;
  readonly main: string;
  readonly second: string;
  readonly third: string;
  readonly alarm: string;
  /** A translucent `second`, for regions. */
  readonly wash: string;
  /** From low values to high. */
  readonly scale: [number, string][];
  /** A narrower scale, on all of which `ink` can be read. */
  readonly backdrop: [number, string][];
  readonly ink: string;
}

export interface Figure {
  readonly data: Data[];
  readonly layout: Partial<Layout>;
}

function scaleOf(colours: readonly string[]): [number, string][] {
  return colours.map((colour, i) => [i / (colours.length - 1), colour]);
}

export function paletteOf(theme: Theme): Palette {
  const dark = theme === DARK;
  return {
    text: theme.colorNeutralForeground2,
    muted: theme.colorNeutralForeground4,
    grid: dark ? "#3d3d3d" : "#ebebeb",
    main: theme.colorBrandForeground1,
    second: dark ? "#f2a65a" : "#c2600a",
    third: dark ? "#6cb8f6" : "#0f6cbd",
    alarm: theme.colorPaletteRedForeground1,
    wash: dark ? "rgba(242, 166, 90, 0.16)" : "rgba(194, 96, 10, 0.1)",
    backdrop: scaleOf(dark ? ["#1b2a24", "#14804a"] : ["#f4faf6", "#52b57b"]),
    ink: theme.colorNeutralForeground1,
    scale: scaleOf(
      dark
        ? ["#1c3552", "#17696b", "#2f9a5d", "#9bd17f", "#f4f1b0"]
        : ["#f3f9d9", "#a9dba0", "#3fa877", "#13707a", "#173a63"],
    ),
  };
}

export function axis(palette: Palette, title: string, more: Partial<LayoutAxis> = {}): Partial<LayoutAxis> {
  return {
    title: { text: title, standoff: 6, font: { size: 11 } },
    gridcolor: palette.grid,
    linecolor: palette.grid,
    zeroline: false,
    automargin: true,
    fixedrange: true,
    ...more,
  };
}

export function baseLayout(theme: Theme): Partial<Layout> {
  return {
    margin: { l: 8, r: 8, t: 6, b: 8 },
    paper_bgcolor: "rgba(0, 0, 0, 0)",
    plot_bgcolor: "rgba(0, 0, 0, 0)",
    font: { family: theme.fontFamilyBase, size: 11, color: theme.colorNeutralForeground2 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemclick: false, itemdoubleclick: false },
    hoverlabel: {
      bgcolor: theme.colorNeutralBackground1,
      bordercolor: theme.colorNeutralStroke1,
      font: { color: theme.colorNeutralForeground1, size: 11 },
    },
  };
}
