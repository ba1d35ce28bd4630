/** The layout for a phone held upright. A new row in the parameter table finds its own place in it. */

import { SLOTS } from '../../../dsp/parameters/no-effect.js';
import {
  GROUPS,
  PARAMETER,
  PARAMETERS,
  STEPS,
  type Group,
  type Parameter,
} from '../../../dsp/parameters/table.js';
import { formatValue, toNormalised } from '../../../dsp/parameters/scale.js';
import { addressOf, PRESET_BUTTONS } from '../space/addresses.js';
import { button, fader, gauge, group, label, pager, xyPad } from './controls.js';
import type { Colour, Widget, Frame } from './document.js';

const [WIDTH, HEIGHT] = [640, 1200];
const GAP = 10;
const INNER_WIDTH = WIDTH - 2 * GAP;
const TAB_HEIGHT = 70;
const ROW_HEIGHT = 64;
const FOOT_HEIGHT = 200;
const PAGE_HEIGHT = HEIGHT - FOOT_HEIGHT - TAB_HEIGHT;
const HEADING_HEIGHT = 44;
const [NAME_WIDTH, VALUE_WIDTH] = [190, 120];

const AMBER: Colour = { r: 1, g: 0.65, b: 0.15, a: 1 };
const TEAL: Colour = { r: 0.15, g: 0.7, b: 0.7, a: 1 };
const RED: Colour = { r: 0.95, g: 0.25, b: 0.2, a: 1 };
const BLACK: Colour = { r: 0, g: 0, b: 0, a: 1 };

type Sheets = Record<string, Group[]>;

/** These two pages have a second row of tabs. A parameter with a CC in the default MIDI map is on the first page instead. */
const TONE: Sheets = {
  Filter: ['filter', 'drive', 'lows', 'output'],
  'Filter 2': ['filter2', 'vowel'],
  Voices: ['voices', 'pitch'],
  'Gate, pedal': ['gate', 'pedal'],
};
const MOTION: Sheets = {
  Envelope: ['env', 'trigger'],
  LFO: ['lfo'],
  Steps: ['steps'],
  Slots: [...SLOTS],
};
const STEPS_IN_ROW = 8;
const STEP_HEIGHT = 200;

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
function row(parameter: Parameter, y: number): Widget[] {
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

function rows(parameters: Parameter[], top: number): Widget[] {
  return parameters.flatMap((parameter, index) => row(parameter, top + index * ROW_HEIGHT));
}

/** Upright faders, each under its number. */
function stepBars(steps: readonly Parameter[], top: number): Widget[] {
  return steps.flatMap((step, index) => {
    const y = top + Math.floor(index / STEPS_IN_ROW) * (HEADING_HEIGHT + STEP_HEIGHT);
    const at = (down: number, h: number): Frame => cell(index % STEPS_IN_ROW, STEPS_IN_ROW, y + down, h);
    const placed = { name: step.name, color: TEAL, address: addressOf(step.name, 'norm') };
    return [
      label(`${step.name} name`, at(0, HEADING_HEIGHT), String(index + 1), 'centre'),
      fader({ ...placed, frame: at(HEADING_HEIGHT, STEP_HEIGHT) }, initialPosition(step)),
    ];
  });
}

/** What a slot moves is set by name, so here it is only shown. */
function slotEnds([source, target]: Parameter[], y: number): Widget[] {
  const shown = (parameter: Parameter, index: number): Widget => {
    const { name, initial } = parameter;
    const frame = cell(index, 3, y, HEADING_HEIGHT - GAP);
    return label(`${name} value`, frame, formatValue(parameter, initial), 'right', addressOf(name, 'text'));
  };
  return target ? [shown(source, 1), shown(target, 2)] : [];
}

/** The parameters of some groups, under their headings. */
function groups(parameters: Parameter[], names: Group[], top: number): Widget[] {
  const titles: Partial<Record<string, string>> = GROUPS;
  let y = top;
  return names.flatMap((name) => {
    const members = parameters.filter((parameter) => parameter.group === name);
    const named = members.filter(({ byNameOnly }) => byNameOnly);
    const bars = members.filter((parameter) => STEPS.includes(parameter));
    const others = members.filter((parameter) => !named.includes(parameter) && !bars.includes(parameter));
    const title = titles[name]?.toUpperCase();
    const heading = title
      ? [label(`${name} heading`, cell(0, 3, y, HEADING_HEIGHT - GAP), title, 'left'), ...slotEnds(named, y)]
      : [];
    const rowsTop = y + (title ? HEADING_HEIGHT : 0);
    y = rowsTop + others.length * ROW_HEIGHT;
    return [...heading, ...rows(others, rowsTop), ...stepBars(bars, y)];
  });
}

function sheetsPage(parameters: Parameter[], sheets: Sheets): Widget[] {
  const pages = Object.entries(sheets).map(([title, names]): [string, Widget[]] => [
    title,
    groups(parameters, names, GAP),
  ]);
  return [pager({ x: 0, y: 0, w: WIDTH, h: PAGE_HEIGHT }, TAB_HEIGHT, pages)];
}

/** A line of text from the pedal, across the page. */
function display(address: string, y: number, textSize: number, text = ''): Widget {
  const name = address.split('/').slice(2).join(' ');
  return label(name, cell(0, 1, y, 2 * textSize), text, 'centre', address, textSize);
}

/** A momentary button with its caption lying on it. */
function pushButton(address: string, frame: Frame, caption: string, captionAddress?: string): Widget[] {
  const name = address.split('/').slice(2).join(' ');
  return [
    button({ name, frame, color: TEAL, address }, 'momentary'),
    label(`${name} name`, frame, caption, 'centre', captionAddress),
  ];
}

function playPage(parameters: Parameter[]): Widget[] {
  const { cutoff, q } = PARAMETER;
  const top = PAGE_HEIGHT - parameters.length * ROW_HEIGHT;
  const pad = { name: 'xy', frame: cell(0, 1, GAP, top - 2 * GAP), color: AMBER, address: addressOf('xy') };
  return [xyPad(pad, initialPosition(cutoff), initialPosition(q)), ...rows(parameters, top)];
}

function presetPage(names: readonly string[]): Widget[] {
  const pitch = Math.floor((PAGE_HEIGHT - GAP - ROW_HEIGHT) / (PRESET_BUTTONS / 2));
  const buttons = Array.from({ length: PRESET_BUTTONS }, (_, index) => {
    const frame = cell(index % 2, 2, GAP + Math.floor(index / 2) * pitch, pitch - GAP);
    const address = addressOf('preset', index + 1);
    return pushButton(address, frame, names[index] ?? '', `${address}/text`);
  });
  const last = cell(0, 1, PAGE_HEIGHT - ROW_HEIGHT, ROW_HEIGHT - GAP);
  return [...buttons.flat(), ...pushButton(addressOf('refresh'), last, 'Refresh from the pedal')];
}

function stagePage(firstPreset = ''): Widget[] {
  const bottom = (index: number): Frame => cell(index, 3, PAGE_HEIGHT - 130, 120);
  return [
    display(addressOf('setlist', 'text'), 20, 36),
    display(addressOf('setlist', 'song', 'text'), 100, 36),
    display(addressOf('preset', 'text'), 260, 64),
    label('next heading', cell(0, 1, 500, HEADING_HEIGHT), 'NEXT', 'centre'),
    display(addressOf('preset', 'next', 'text'), 550, 44, firstPreset),
    ...pushButton(addressOf('setlist', 'song'), bottom(0), 'First song'),
    ...pushButton(addressOf('undo'), bottom(1), 'Undo'),
    ...pushButton(addressOf('redo'), bottom(2), 'Redo'),
  ];
}

function tunerPage(parameters: Parameter[]): Widget[] {
  const needle = {
    name: 'needle',
    frame: cell(0, 1, 240, 140),
    color: AMBER,
    address: addressOf('tuner', 'needle'),
  };
  const last = cell(0, 1, PAGE_HEIGHT - ROW_HEIGHT, ROW_HEIGHT - GAP);
  return [
    display(addressOf('tuner', 'display'), 20, 100),
    gauge(needle, 0.5),
    ...groups(parameters, ['footswitch', 'input'], 420),
    ...pushButton(addressOf('trim', 'measure'), last, 'Measure trim'),
  ];
}

/** What must be in reach from every page. */
function foot(): Widget[] {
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
export function createLayout(presetNames: readonly string[]): Widget {
  const inRows = PARAMETERS.filter((parameter) => parameter !== PARAMETER.bypass);
  const main = inRows.filter(({ cc }) => cc);
  const others = inRows.filter(({ cc }) => !cc);
  const pages: [string, Widget[]][] = [
    ['Play', playPage(main)],
    ['Tone', sheetsPage(others, TONE)],
    ['Motion', sheetsPage(others, MOTION)],
    ['Presets', presetPage(presetNames)],
    ['Stage', stagePage(presetNames[0])],
    ['Tuner', tunerPage(others)],
  ];

  const tabs = pager({ x: 0, y: 0, w: WIDTH, h: HEIGHT - FOOT_HEIGHT }, TAB_HEIGHT, pages);
  const canvas = { background: true, color: BLACK, script: SCRIPT };
  return group('sallen', { x: 0, y: 0, w: WIDTH, h: HEIGHT }, [tabs, ...foot()], canvas);
}
