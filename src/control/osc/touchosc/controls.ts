/** TouchOSC's controls, each with every property that its editor writes. */

import type { Colour, Widget, Frame, WidgetProperties } from './document.js';

function grey(level: number, a = 1): Colour {
  return { r: level, g: level, b: level, a };
}

const WHITE = grey(1);
const CLEAR = grey(0, 0);
const GRID_COLOUR = grey(0, 0.25);
const [NORTH, EAST] = [0, 1];
const TEXT_SIZE = 22;
const ALIGN = { left: 1, centre: 2, right: 3 };
const BUTTON_TYPE = { momentary: 0, toggle: 2 };

/** What every control that a finger works has. */
interface Placed {
  name: string;
  frame: Frame;
  color: Colour;
  address: string;
}

const COMMON: WidgetProperties = {
  background: true,
  cornerRadius: 2,
  grabFocus: true,
  interactive: true,
  locked: false,
  orientation: 0,
  outline: true,
  outlineStyle: 0,
  pointerPriority: 0,
  shape: 1,
  visible: true,
};
const PASSIVE = {
  ...COMMON,
  background: false,
  color: CLEAR,
  grabFocus: false,
  interactive: false,
  outline: false,
};
const SLIDING = {
  ...COMMON,
  cursor: true,
  cursorDisplay: 0,
  gridColor: GRID_COLOUR,
  response: 0,
  responseFactor: 100,
};

export function group(name: string, frame: Frame, children: Widget[], more: WidgetProperties = {}): Widget {
  return { type: 'GROUP', properties: { ...PASSIVE, name, frame, ...more }, children };
}

export function pager(frame: Frame, tabbarSize: number, pages: [title: string, content: Widget[]][]): Widget {
  const pageFrame = { x: 0, y: tabbarSize, w: frame.w, h: frame.h - tabbarSize };
  const tab = { tabColorOff: grey(0.1), tabColorOn: grey(0.3), textColorOff: grey(0.7), textColorOn: WHITE };
  const bar = { tabLabels: true, tabbar: true, tabbarDoubleTap: false, tabbarSize };
  const text = { textSizeOff: TEXT_SIZE, textSizeOn: TEXT_SIZE };
  return {
    type: 'PAGER',
    properties: { ...PASSIVE, ...bar, ...text, name: 'pages', frame, interactive: true },
    values: { page: 0 },
    children: pages.map(([title, content]) => group(title, pageFrame, content, { ...tab, tabLabel: title })),
  };
}

export function xyPad({ address, ...placed }: Placed, x: number, y: number): Widget {
  const grid = { gridX: true, gridY: true, gridStepsX: 10, gridStepsY: 6 };
  const lines = { lines: true, linesDisplay: 0, lockX: false, lockY: false };
  return { type: 'XY', properties: { ...SLIDING, ...grid, ...lines, ...placed }, values: { x, y }, address };
}

/** It runs from left to right, or upward if it is taller than wide. */
export function fader({ address, ...placed }: Placed, x: number): Widget {
  const orientation = placed.frame.h > placed.frame.w ? NORTH : EAST;
  const look = { bar: true, barDisplay: 0, grid: false, gridSteps: 10, orientation };
  return { type: 'FADER', properties: { ...SLIDING, ...look, ...placed }, values: { x }, address };
}

/** A needle that shows what is sent to it, and that no finger moves. */
export function gauge(placed: Placed, x: number): Widget {
  const { properties, ...rest } = fader(placed, x);
  return { ...rest, properties: { ...properties, bar: false, grid: true, gridSteps: 3, interactive: false } };
}

export function button({ address, ...placed }: Placed, kind: keyof typeof BUTTON_TYPE, x = 0): Widget {
  const action = { buttonType: BUTTON_TYPE[kind], press: true, release: true, valuePosition: false };
  return { type: 'BUTTON', properties: { ...COMMON, ...action, ...placed }, values: { x }, address };
}

/** Touches pass through it. With an `address` it shows the text sent there. */
export function label(
  name: string,
  frame: Frame,
  text: string,
  align: keyof typeof ALIGN,
  address?: string,
  textSize = TEXT_SIZE,
): Widget {
  const font = { font: 0, textColor: WHITE, textSize, textClip: true, textLength: 0 };
  const position = { frame, textAlignH: ALIGN[align], textAlignV: ALIGN.centre };
  return { type: 'LABEL', properties: { ...PASSIVE, ...font, ...position, name }, values: { text }, address };
}
