/** What a mapping is. The field names are public: the configuration, the state and `status --json`. */

import { ENCODER_NAMES } from './encoder.js';

export const MODES = ['absolute', 'momentary', 'toggle', 'latching', ...ENCODER_NAMES] as const;

export type Mode = (typeof MODES)[number];

export interface Mapping {
  /** The control, as `spell` writes it. */
  from: string;
  /** A parameter, a symbol or an action. */
  to: string;
  device?: string;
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
}
