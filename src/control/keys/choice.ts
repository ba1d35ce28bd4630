/** Which input devices may be read. The daemon and `sallen doctor` both decide it here. */

import { z } from 'zod';
import { UsageError } from '../../base/errors.js';
import type { Trouble } from '../../base/trouble.js';
import { isDevice } from '../mapping/control.js';
import type { Mapping } from '../mapping/mapping.js';
import type { KeyDevice } from '../pedal/keys-status.js';

/** The key of the picked devices in the state file. */
export const PICKS_KEY = 'keys';
export const MAX_PICKS = 64;

const picksSchema = z.strictObject({ picked: z.array(z.string().min(1).max(256)).max(MAX_PICKS) });

/** Throws a UsageError. */
export function readPicks(stored: unknown): string[] {
  const { data } = picksSchema.safeParse(stored ?? { picked: [] });
  if (!data) throw new UsageError(`It must hold "picked", a list of at most ${MAX_PICKS} names of devices.`);
  return [...new Set(data.picked)];
}

export function isKeyMapping({ from }: Mapping): boolean {
  return from.startsWith('key ');
}

export class KeyChoice {
  private readonly mappings: Mapping[];
  private readonly mapped: string[];

  /** `picked` are whole names. The `configured` ones, and those in mappings, may be parts. */
  constructor(
    private readonly picked: readonly string[],
    private readonly configured: readonly string[],
    mappings: readonly Mapping[],
  ) {
    this.mappings = mappings.filter(isKeyMapping);
    // What was learned from a picked "USB Keyboard" must not open an "Acme USB Keyboard" too.
    this.mapped = this.mappings
      .flatMap(({ device }) => device ?? [])
      .filter((name) => !picked.includes(name));
  }

  /** The names that were given, each once. */
  get names(): string[] {
    return [...new Set([...this.picked, ...this.configured, ...this.mapped])];
  }

  reasonFor(device: string): KeyDevice['chosen'] {
    if (this.picked.includes(device)) return 'picked';
    if (this.configured.some((part) => isDevice(device, part))) return 'config';
    return this.mapped.some((part) => isDevice(device, part)) ? 'mapping' : null;
  }

  /** The given names that none of these devices answers to. */
  missingFrom(devices: readonly string[]): string[] {
    return this.names.filter((name) =>
      this.picked.includes(name) ? !devices.includes(name) : !devices.some((each) => isDevice(each, name)),
    );
  }

  /** If keys are mapped, but no device may send them. */
  get problem(): Trouble | undefined {
    if (this.mappings.length === 0 || this.names.length > 0) return undefined;
    return { cause: 'keys-not-picked', name: this.mappings[0].from };
  }
}
