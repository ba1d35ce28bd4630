/** Footswitches that are keyboards, as the API shows them. The panel compiles this file too. */

import type { Trouble } from '../../base/trouble.js';

/** Input devices of one name. Twins, and the several nodes of one device, are one entry. */
export interface KeyDevice {
  name: string;
  connected: boolean;
  /** Why sallen may read it, or null if it may not. */
  chosen: 'picked' | 'config' | 'mapping' | null;
  /** It is being read. */
  open: boolean;
  /** It claims to have letter keys, as many cheap footswitches do too. */
  looksLikeKeyboard: boolean;
  /** Why it cannot be opened, and the remedy. */
  problem?: string;
  trouble?: Trouble;
}

export interface KeysView {
  devices: KeyDevice[];
  problems: string[];
  /** The problems as codes. */
  troubles: Trouble[];
}

export interface KeyPicker {
  /** Every device that has keys, and the picked ones that are unplugged. */
  view(): KeysView;
  /** The chosen devices alone. */
  status(): KeysView;
  /** These two take a name, or a part that only one name has. They throw a UsageError. */
  pick(name: string): void;
  drop(name: string): void;
}
