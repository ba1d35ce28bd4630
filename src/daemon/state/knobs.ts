/**
 * Playing changes only the first few keys of the state. Where the state is large, they are saved in a small file of
 * their own, so that an expression pedal does not wear out an SD card. It counts only over the very text that it names.
 */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Document } from './migrations.js';

/** The keys that stand before `presets` in the state's text. */
export const NO_KNOBS = { parameters: undefined, preset: undefined, sweep: undefined, setlist: undefined };

const knobsSchema = z.looseObject({
  over: z.string(),
  parameters: z.record(z.string(), z.unknown()),
  preset: z.string().optional(),
});

export function knobsPath(dir: string): string {
  return join(dir, 'knobs.json');
}

export function digest(stateText: string): string {
  return createHash('sha256').update(stateText).digest('hex');
}

/** Cuts the state's text in two, without the cost of parsing it. `knobs` includes the version. */
export function splitState(text: string): { knobs: string; rest: string } {
  const at = text.indexOf('\n  "presets": ');
  return { knobs: text.slice(0, at), rest: text.slice(at) };
}

/** `knobs` is from `splitState`, and `over` is the `digest` of the state on the disk. */
export function formatKnobs(knobs: string, over: string): string {
  return `${knobs}\n  "over": "${over}"\n}\n`;
}

/** The document of a state file, with the knobs that were saved after it, if there are any and they are whole. */
export function withLaterKnobs(dir: string, document: Document, text: string): Document {
  try {
    const { over, ...knobs } = knobsSchema.parse(JSON.parse(readFileSync(knobsPath(dir), 'utf8')));
    if (over !== digest(text)) return document;
    const rest = Object.entries(document).filter(([key]) => !Object.hasOwn(NO_KNOBS, key));
    return { ...knobs, ...Object.fromEntries(rest) };
  } catch {
    return document;
  }
}
