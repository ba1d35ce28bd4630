import type { Status } from '../control/pedal/status.js';

/** Brings one part of the page up to date. */
export type View = (status: Status) => void;
