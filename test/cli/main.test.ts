import { once } from 'node:events';
import { expect, it } from 'vitest';
import { MAIN, run, start } from '../support/process.js';

it('ends quietly when the reader of its output has left', async () => {
  const { child, output } = start(process.execPath, [MAIN, '--help']);
  child.stdout.destroy();
  expect([await once(child, 'close'), output.stderr]).toEqual([[0, null], '']);
});

it('fails with the cause when its output cannot be written', async () => {
  expect(await run('sh', ['-c', '"$0" "$1" --help > /dev/full', process.execPath, MAIN])).toMatchObject({
    status: 1,
    stderr: 'sallen: Cannot write standard output: the disk is full. Free some space.\n',
  });
});

it.each([
  ['render in.wav out.wav --set cutoff=800 Hz', 'render has no use for "Hz". Put quotes around'],
  ['doctor --device Scarlett 2i2 USB', 'doctor has no use for "2i2 USB". Put quotes around'],
  ['render in.wav out.wav --set cutoff=800 q=8', '"q=8". Put --set in front of each'],
  ['rnu', 'Did you mean run?'],
])('answers the stray words in `%s` with status 2 and the remedy', async (line, message) => {
  expect(await run(process.execPath, [MAIN, ...line.split(' ')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
