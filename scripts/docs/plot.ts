/** Line plots as SVG. */

export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly label: string;
  /** The first and the last are the ends of the axis. */
  readonly ticks: readonly number[];
  readonly log?: boolean;
}

export interface Line {
  readonly label: string;
  readonly points: readonly Point[];
  readonly colour: string;
  readonly width?: number;
}

export interface Panel {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly Line[];
}

/** Told apart with any kind of colour vision. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00'];

const WIDTH = 880;
const PANEL_HEIGHT = 270;
const MARGIN = { left: 56, right: 24, top: 54, bottom: 44 };

function share({ ticks, log }: Axis, value: number): number {
  const [low, high, at] = [ticks[0], ticks[ticks.length - 1], value].map((each) =>
    log ? Math.log(each) : each,
  );
  return Math.min(2, Math.max(-1, (at - low) / (high - low)));
}

const short = (tick: number): string => (tick >= 1000 ? `${tick / 1000}k` : `${tick}`);

function text(x: number, y: number, content: string, attributes = 'text-anchor="middle"'): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${content}</text>`;
}

function path(points: readonly Point[], colour: string, width = 1.6): string {
  const steps = points.map(([x, y]) => `${+x.toFixed(1)},${+y.toFixed(1)}`).join(' ');
  return `<polyline points="${steps}" fill="none" stroke="${colour}" stroke-width="${width}" stroke-linejoin="round"/>`;
}

function draw({ title, x, y, lines }: Panel, outerWidth: number): string[] {
  const width = outerWidth - MARGIN.left - MARGIN.right;
  const height = PANEL_HEIGHT - MARGIN.top - MARGIN.bottom;
  const across = (value: number): number => width * share(x, value);
  const down = (value: number): number => height * (1 - share(y, value));
  const grid = (from: Point, to: Point): string => path([from, to], '#ddd', 1);
  const legendStep = Math.min(190, width / lines.length);
  return [
    text(0, -32, title, 'font-weight="bold" font-size="13"'),
    ...x.ticks.flatMap((tick) => [
      grid([across(tick), 0], [across(tick), height]),
      text(across(tick), height + 16, short(tick)),
    ]),
    ...y.ticks.flatMap((tick) => [
      grid([0, down(tick)], [width, down(tick)]),
      text(-6, down(tick) + 4, short(tick), 'text-anchor="end"'),
    ]),
    text(width / 2, height + 33, x.label),
    text(-height / 2, -38, y.label, 'text-anchor="middle" transform="rotate(-90)"'),
    ...lines.flatMap((line, index) => [
      path(
        [0, 14].map((offset) => [index * legendStep + offset, -14]),
        line.colour,
        line.width,
      ),
      text(index * legendStep + 18, -10, line.label, 'font-size="11"'),
    ]),
    // An inner svg element clips what it holds.
    `<svg width="${width}" height="${height}">`,
    ...lines.map((line) =>
      path(
        line.points.map(([a, b]) => [across(a), down(b)]),
        line.colour,
        line.width,
      ),
    ),
    '</svg>',
  ];
}

export function figure(panels: readonly Panel[], columns: number): string {
  const [panelWidth, height] = [WIDTH / columns, PANEL_HEIGHT * Math.ceil(panels.length / columns)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels.flatMap((panel, index) => [
      `<g transform="translate(${(index % columns) * panelWidth + MARGIN.left} ${Math.floor(index / columns) * PANEL_HEIGHT + MARGIN.top})">`,
      ...draw(panel, panelWidth),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n');
}
