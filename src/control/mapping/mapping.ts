/** What a mapping is. The field names are public: the configuration, the state and `status --json`. */

import { ENCODER_NAMES } from './encoder.js';

export const MODES = ['absolute', 'momentary', 'toggle', 'latching', ...ENCODER_NAMES] as const;

export type Mode = (typeof MODES)[number];

/** In the order of precedence. */
export const SOURCES = ['learned', 'config', 'default'] as const;

export type Source = (typeof SOURCES)[number];

export const MAX_LEARNED = 256;

/** `preset:NAME` recalls that preset. */
export const RECALL = 'preset:';

export interface Mapping {
  /** The control, as `spell` writes it. */
  from: string;
  /** A parameter, a symbol or an action. */
  to: string;
  /** What a long press does: an action, or a parameter that is on or off. */
  hold?: string;
  device?: string;
  /** Which of several such devices: its USB socket, such as "1-1.2", or else "#1", "#2" and so on. */
  socket?: string;
  channel?: number;
  argument?: number;
  /** The values that the control sends at its two ends. */
  travel?: [number, number];
  /** What those ends give, in the unit of `to`. */
  range?: [number, number];
  mode?: Mode;
  /** How many steps of an encoder cross the range. */
  steps?: number;
  takeover?: boolean;
  /** Learn was not sure of the mode, and corrects it when the control shows what it is. */
  guessed?: boolean;
}

/** How a control's values are read: the part of a mapping that learn works out. */
export type Manner = Pick<Mapping, 'mode' | 'travel' | 'guessed'>;

export interface ListedMapping extends Mapping {
  /** It changes when the source, the control or the target does. */
  id: string;
  source: Source;
  description: string;
  /** A mapping that takes precedence has the whole of its control. */
  hidden: boolean;
  /** The modes that fit its control and target. */
  modes: Mode[];
  /** Whether soft takeover is at work, by its own setting or by that of `[midi]`. */
  takesOver: boolean;
  /** The preset that it recalls, if there is no such preset. */
  missing?: string;
}

/** A mapping, and whose it is. */
export interface Sourced {
  readonly mapping: Mapping;
  readonly source: Source;
}

/** Lowest first: by source, and among learned ones, that for one device before that for any. */
export function precedence({ mapping, source }: Sourced): number {
  return source === 'learned' && mapping.device !== undefined ? -1 : SOURCES.indexOf(source);
}

export function byPrecedence(a: Sourced, b: Sourced): number {
  return precedence(a) - precedence(b);
}

/** Leaves out the keys that have no value, as JSON does. */
export function tidy(mapping: Mapping): Mapping {
  return Object.fromEntries(Object.entries(mapping).filter(([, value]) => value !== undefined)) as Mapping;
}

/** The keys that say which physical control it is. */
export function placeOf({ from, device, socket, channel, argument }: Mapping): Omit<Mapping, 'to'> {
  return { from, device, socket, channel, argument };
}

export function samePlace(a: Mapping, b: Mapping): boolean {
  return JSON.stringify(placeOf(a)) === JSON.stringify(placeOf(b));
}
