/** The layout for a phone held upright. A new row in the parameter table finds its own place in it. */

import { PARAMETER, PARAMETERS, type Parameter } from '../../../dsp/parameters/table.js';
import { formatValue, toNormalised } from '../../../dsp/parameters/scale.js';
import { addressOf, PRESET_BUTTONS } from '../space/addresses.js';
import { button, fader, group, label, pager, xyPad } from './controls.js';
import type { Colour, Control, Frame } from './document.js';

const [WIDTH, HEIGHT] = [640, 1200];
const GAP = 10;
const INNER_WIDTH = WIDTH - 2 * GAP;
const TAB_HEIGHT = 70;
const ROW_HEIGHT = 64;
const FOOT_HEIGHT = 200;
const PAGE_HEIGHT = HEIGHT - FOOT_HEIGHT - TAB_HEIGHT;
const ROWS_IN_PAGE = Math.floor((PAGE_HEIGHT - GAP) / ROW_HEIGHT);
const [NAME_WIDTH, VALUE_WIDTH] = [190, 120];

const AMBER: Colour = { r: 1, g: 0.65, b: 0.15, a: 1 };
const TEAL: Colour = { r: 0.15, g: 0.7, b: 0.7, a: 1 };
const RED: Colour = { r: 0.95, g: 0.25, b: 0.2, a: 1 };
const BLACK: Colour = { r: 0, g: 0, b: 0, a: 1 };

/** Runs as the layout opens, so that the controls show the pedal's state before the first touch. */
const SCRIPT = `function init() sendOSC('${addressOf('refresh')}') end`;

function initialPosition(parameter: Parameter): number {
  return toNormalised(parameter, parameter.initial);
}

/** One of `count` equal cells side by side. */
function cell(index: number, count: number, y: number, h: number): Frame {
  const pitch = (INNER_WIDTH + GAP) / count;
  return { x: GAP + index * pitch, y, w: pitch - GAP, h };
}

/** A name, a fader or a switch, and the value. */
function row(parameter: Parameter, y: number): Control[] {
  const { name, initial } = parameter;
  const at = (x: number, w: number): Frame => ({ x, y, w, h: ROW_HEIGHT - GAP });
  const frame = at(GAP + NAME_WIDTH, INNER_WIDTH - NAME_WIDTH - VALUE_WIDTH);
  const placed = { name, frame, color: name.includes('.') ? TEAL : AMBER, address: addressOf(name, 'norm') };
  const valueFrame = at(frame.x + frame.w, VALUE_WIDTH);
  return [
    label(`${name} name`, at(GAP, NAME_WIDTH), parameter.label, 'left'),
    parameter.curve === 'switch'
      ? button(placed, 'toggle', initial)
      : fader(placed, initialPosition(parameter)),
    label(`${name} value`, valueFrame, formatValue(parameter, initial), 'right', addressOf(name, 'text')),
  ];
}

function rows(parameters: Parameter[], top: number): Control[] {
  return parameters.flatMap((parameter, index) => row(parameter, top + index * ROW_HEIGHT));
}

/** A momentary button with its caption lying on it. */
function pushButton(address: string, frame: Frame, caption: string, captionAddress?: string): Control[] {
  const name = address.split('/').slice(2).join(' ');
  return [
    button({ name, frame, color: TEAL, address }, 'momentary'),
    label(`${name} name`, frame, caption, 'centre', captionAddress),
  ];
}

function playPage(parameters: Parameter[]): Control[] {
  const { cutoff, q } = PARAMETER;
  const top = PAGE_HEIGHT - parameters.length * ROW_HEIGHT;
  const pad = { name: 'xy', frame: cell(0, 1, GAP, top - 2 * GAP), color: AMBER, address: addressOf('xy') };
  return [xyPad(pad, initialPosition(cutoff), initialPosition(q)), ...rows(parameters, top)];
}

function presetPage(names: readonly string[]): Control[] {
  const pitch = Math.floor((PAGE_HEIGHT - GAP - ROW_HEIGHT) / (PRESET_BUTTONS / 2));
  const buttons = Array.from({ length: PRESET_BUTTONS }, (_, index) => {
    const frame = cell(index % 2, 2, GAP + Math.floor(index / 2) * pitch, pitch - GAP);
    const address = addressOf('preset', index + 1);
    return pushButton(address, frame, names[index] ?? '', `${address}/text`);
  });
  const last = cell(0, 1, PAGE_HEIGHT - ROW_HEIGHT, ROW_HEIGHT - GAP);
  return [...buttons.flat(), ...pushButton(addressOf('refresh'), last, 'Refresh from the pedal')];
}

/** What must be in reach from every page. */
function foot(): Control[] {
  const { bypass } = PARAMETER;
  const upper = (index: number): Frame => cell(index, 3, HEIGHT - FOOT_HEIGHT + GAP, ROW_HEIGHT);
  const lowerHeight = FOOT_HEIGHT - ROW_HEIGHT - 3 * GAP;
  const lower = (index: number): Frame => cell(index, 2, HEIGHT - GAP - lowerHeight, lowerHeight);
  return [
    ...pushButton(addressOf('preset', 'previous'), upper(0), 'Previous'),
    label('preset value', upper(1), '', 'centre', addressOf('preset', 'text')),
    ...pushButton(addressOf('preset', 'next'), upper(2), 'Next'),
    button(
      { name: bypass.name, frame: lower(0), color: RED, address: addressOf(bypass.name, 'norm') },
      'toggle',
    ),
    label(`${bypass.name} name`, lower(0), bypass.label, 'centre'),
    ...pushButton(addressOf('tap'), lower(1), 'Tap'),
  ];
}

/** The buttons bear `presetNames`, by number from 1, until the daemon sends its own. */
export function createLayout(presetNames: readonly string[]): Control {
  const inRows = PARAMETERS.filter((parameter) => parameter !== PARAMETER.bypass);
  // What deserves a knob in the default MIDI map deserves the first page.
  const main = inRows.filter(({ cc }) => cc);
  const others = inRows.filter(({ cc }) => !cc);
  const pages: [string, Control[]][] = [['Play', playPage(main)]];
  while (others.length > 0) {
    const title = pages.length === 1 ? 'Motion' : `Motion ${pages.length}`;
    pages.push([title, rows(others.splice(0, ROWS_IN_PAGE), GAP)]);
  }
  pages.push(['Presets', presetPage(presetNames)]);

  const tabs = pager({ x: 0, y: 0, w: WIDTH, h: HEIGHT - FOOT_HEIGHT }, TAB_HEIGHT, pages);
  const canvas = { background: true, color: BLACK, script: SCRIPT };
  return group('sallen', { x: 0, y: 0, w: WIDTH, h: HEIGHT }, [tabs, ...foot()], canvas);
}
