import { expect, test } from 'vitest';
import { withoutFlags } from '../../src/panel/ui/flags.js';

test.each([
  [
    '"USB Audio" is busy: aplay (process 7) holds it. Stop that program, or choose another device with --device.',
    '"USB Audio" is busy: aplay (process 7) holds it. Stop that program, or choose another device.',
  ],
  [
    'Plug in an interface. To use that input all the same, choose it on the panel or with --device.',
    'Plug in an interface. To use that input all the same, choose it on the panel.',
  ],
  [
    '"HDMI" has no input. Name another device with --input-device. "sallen devices" lists the names.',
    '"HDMI" has no input. Choose another interface.',
  ],
  [
    '"Solo" has no input 3. Use --input with 1 to 2. "Solo" plays as before.',
    '"Solo" has no input 3. Choose another instrument input on the Set-up page. "Solo" plays as before.',
  ],
  [
    '"Mk. 2 --rate" needs periods of 256 frames or more. Leave out --frames, or use --frames 256.',
    '"Mk. 2 --rate" needs periods of 256 frames or more. Choose a longer buffer on the Set-up page.',
  ],
  [
    '"Solo" did not open (v19.6 failed). Plug it in again. --log-level debug shows the driver\'s words.',
    '"Solo" did not open (v19.6 failed). Plug it in again.',
  ],
  [
    'A restored backup overrules the file. An entry that you edit counts again, and `sallen restore --forget` lets all of it count.',
    'A restored backup overrules the file. To let all of the file count, press "Follow the configuration file" under "After a restore".',
  ],
])('the panel keeps the cause and names no flag: %s', (text, expected) => {
  expect(withoutFlags(text)).toBe(expected);
});

test.each([
  'This user may not open "Solo". Run "sudo usermod -aG audio $USER" and log in again.',
  'PipeWire is slow to answer. If that lasts, run "systemctl --user restart wireplumber".',
  '"Amp 12" Combo" has gone. Plug it back in.',
  'Only --this sentence is there.',
  '',
])('a text that has no better form stays as it is: %s', (text) => {
  expect(withoutFlags(text)).toBe(text);
});
