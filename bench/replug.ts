/** How soon a MIDI card and a sound card play again after they are plugged back in, under Debian's kernel in QEMU. */

import { fileURLToPath } from 'node:url';
import type { Times } from './replug-guest.js';
import { inProject, run } from './rig.js';
import { median, type Row } from './table.js';

export async function replug(): Promise<Row[]> {
  const script = fileURLToPath(new URL('replug-guest.js', import.meta.url));
  const printed = await run(inProject('test/support/alsa-vm'), `node '${script}'`);
  const times = JSON.parse(printed) as Times;
  const row = (event: string, seconds: number[]): Row => ({
    measure: `From ${event}, emulated, median of ${seconds.length}`,
    result: `${median(seconds).toFixed(2)} s (worst ${Math.max(...seconds).toFixed(2)})`,
  });
  return [
    row("a MIDI card's return to a knob that moves", times.midiSeconds),
    row("a sound card's return to sound", times.audioSeconds),
  ];
}
