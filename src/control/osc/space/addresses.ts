/** The spelling of the addresses, shared by the receiver and the TouchOSC layout. */

import type { Origin } from '../../pedal/store.js';

export function originOf(host: string): Origin {
  return `osc:${host}`;
}

/** `env.depth` is /sallen/env/depth. */
export function addressOf(name: string, ...rest: (string | number)[]): string {
  return ['/sallen', ...name.split('.'), ...rest].join('/');
}

/** How many presets have a button of their own. */
export const PRESET_BUTTONS = 16;

/** The controls of TouchOSC's stock layouts, and the address that each stands for. */
export const STOCK_ADDRESSES: readonly [stock: string, own: string][] = [
  ...['cutoff', 'q', 'mode', 'band', 'mix'].flatMap((name, index): [string, string][] => [
    [`/1/fader${index + 1}`, addressOf(name, 'norm')],
    [`/fader${index + 1}`, addressOf(name, 'norm')],
  ]),
  ['/1/toggle1', addressOf('bypass', 'norm')],
  ...Array.from({ length: PRESET_BUTTONS }, (_, index): [string, string] => [
    `/2/push${index + 1}`,
    addressOf('preset', index + 1),
  ]),
  ['/xy1', addressOf('xy')],
  ['/3/xy', addressOf('xy')],
  ['/3/xy/x', addressOf('cutoff', 'norm')],
  ['/3/xy/y', addressOf('q', 'norm')],
];
