/** A log–log line chart as SVG text. */

export interface Series {
  readonly label: string;
  readonly colour: string;
  readonly dashed?: boolean;
  readonly points: readonly { readonly x: number; readonly y: number }[];
}

const SIZE = { width: 860, height: 500 };
const PLOT = { left: 70, right: 630, top: 44, bottom: 444 };

interface Axis {
  readonly powers: readonly number[];
  place(value: number): number;
}

/** Whole decades around the values, laid from one pixel to another. */
function axisOf(values: readonly number[], from: number, to: number): Axis {
  const least = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.ceil(Math.log10(Math.max(...values))) - least;
  return {
    powers: Array.from({ length: decades + 1 }, (_, i) => least + i),
    place: (value) => Math.round(10 * (from + ((to - from) * (Math.log10(value) - least)) / decades)) / 10,
  };
}

function text(x: number, y: number, anchor: string, content: string, more = ""): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}"${more}>${content}</text>`;
}

function gridLines(across: Axis, up: Axis): string[] {
  const { left, right, top, bottom } = PLOT;
  return [
    ...across.powers.flatMap((power) => {
      const x = across.place(10 ** power);
      return [
        `<path d="M${x} ${top}V${bottom}" stroke="#ddd"/>`,
        text(x, bottom + 18, "middle", String(Number(`1e${power}`))),
      ];
    }),
    ...up.powers.flatMap((power) => {
      const y = up.place(10 ** power);
      return [`<path d="M${left} ${y}H${right}" stroke="#ddd"/>`, text(left - 8, y + 4, "end", `1e${power}`)];
    }),
  ];
}

function lineWithKey(
  { label, colour, dashed, points }: Series,
  index: number,
  across: Axis,
  up: Axis,
): string[] {
  const stroke = `fill="none" stroke="${colour}" stroke-width="2"${dashed ? ' stroke-dasharray="6 4"' : ""}`;
  const placed = points.map(({ x, y }) => [across.place(x), up.place(y)]);
  const keyAt = PLOT.top + 10 + 24 * index;
  return [
    `<polyline points="${placed.join(" ")}" ${stroke}/>`,
    ...placed.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.5" fill="${colour}"/>`),
    `<path d="M${PLOT.right + 14} ${keyAt}h26" ${stroke}/>`,
    text(PLOT.right + 46, keyAt + 4, "start", label),
  ];
}

export function logLogChart(
  labels: { title: string; x: string; y: string },
  series: readonly Series[],
): string {
  const { left, right, top, bottom } = PLOT;
  const points = series.flatMap((line) => line.points);
  const across = axisOf(
    points.map(({ x }) => x),
    left,
    right,
  );
  const up = axisOf(
    points.map(({ y }) => y),
    bottom,
    top,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${SIZE.width} ${SIZE.height}" width="${SIZE.width}" font-family="sans-serif" font-size="12" role="img">`,
    `<title>${labels.title}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(left, 26, "start", labels.title, ' font-size="15" font-weight="bold"'),
    text((left + right) / 2, bottom + 42, "middle", labels.x),
    text(-(top + bottom) / 2, 20, "middle", labels.y, ' transform="rotate(-90)"'),
    ...gridLines(across, up),
    ...series.flatMap((line, index) => lineWithKey(line, index, across, up)),
    "</svg>\n",
  ].join("\n");
}
