import type { ParameterName, ParameterValues } from '../dsp/parameters/table.js';

/** What the panel reads of the daemon's status, which control/web/status.ts declares in full. */
export interface State {
  parameters: ParameterValues;
  inert: Partial<Record<ParameterName, string>>;
  note: number | null;
  preset: { name: string; number: number; edited: boolean } | null;
  presets: { name: string; number: number; source: string }[];
  learning: string | null;
  mappings: { to: string; source: string; description: string }[];
  lastMessage: { origin: string; message: string; effect: string } | null;
  hints: string[];
  meters: { input: number[]; output: number[]; inputClips: number; outputClips: number; cutoffHz: number };
  midi: { available: boolean; inputs: readonly string[] };
  osc: { port: number; clients: readonly string[] };
  audio: {
    state: 'running' | 'waiting';
    reason: string | null;
    xruns: number;
    load: number;
    stream: {
      host: string;
      inputDevice: string;
      outputDevice: string;
      rate: number;
      frames: number;
      latencyMs: number;
    } | null;
  };
}

/** Brings one part of the page up to date. */
export type View = (state: State) => void;
