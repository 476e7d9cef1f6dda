/** A Plotly chart. Each of Plotly's two bundles is fetched when the first chart that needs it is shown. */
import type * as Plotly from "plotly.js";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { Message } from "../parts/message";
import { messageOf } from "../text";
import { useTheme } from "../theme";
import { baseLayout, type Figure, type Palette, paletteOf } from "./figure";

async function loadPlotly(solid: boolean): Promise<typeof Plotly> {
  const bundle = solid
    ? import(/* webpackChunkName: "plotly-3d" */ "plotly.js-gl3d-dist-min")
    : import(/* webpackChunkName: "plotly-2d" */ "plotly.js-cartesian-dist-min");
  return (await bundle).default;
}

interface ChartProps<T> {
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  /** It is drawn again when `of` or `draw` changes identity. */
  readonly of: T;
  readonly draw: (of: T, palette: Palette) => Figure;
  readonly height?: number;
  /** Whether it is in three dimensions. */
  readonly solid?: boolean;
}

export function Chart<T>({ label, of, draw, height = 210, solid = false }: ChartProps<T>): ReactElement {
  const theme = useTheme();
  const frame = useRef<HTMLDivElement>(null);
  const [plotly, setPlotly] = useState<typeof Plotly>();
  const [width, setWidth] = useState(0);
  const [failure, setFailure] = useState<string>();

  useEffect(() => {
    const element = frame.current!;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    const loading = loadPlotly(solid);
    loading.then(setPlotly, (error) => setFailure(messageOf(error)));
    return () => {
      observer.disconnect();
      loading.then(
        (loaded) => loaded.purge(element),
        () => undefined,
      );
    };
  }, [solid]);

  useEffect(() => {
    if (!plotly || width === 0) return;
    const paint = async (): Promise<unknown> => {
      const { data, layout } = draw(of, paletteOf(theme));
      const config = { displayModeBar: false, scrollZoom: false };
      return plotly.react(frame.current!, data, { ...baseLayout(theme), ...layout, width, height }, config);
    };
    paint().catch((error) => setFailure(messageOf(error)));
  }, [plotly, of, draw, theme, width, height]);

  return (
    <>
      {failure && <Message intent="warning">The chart could not be drawn. {failure}</Message>}
      <div
        ref={frame}
        role="img"
        aria-label={label}
        hidden={!!failure}
        style={{ height, overflow: "hidden" }}
      />
    </>
  );
}
