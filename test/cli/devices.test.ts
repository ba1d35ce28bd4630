import { expect, test } from 'vitest';
import { startJack } from '../support/jack.js';
import { MAIN, run } from '../support/process.js';

test("it lists JACK's hardware and clients, and none of the libraries' chatter", async () => {
  const jack = await startJack({ rate: 44_100 });
  await jack.cable(0);
  const devices = (...flags: string[]) => run(process.execPath, [MAIN, 'devices', ...flags], jack.env);
  const { stdout, stderr } = await devices();
  expect([stdout, stderr]).toEqual([expect.stringMatching(/system +JACK +2 in +2 out +44100 Hz/), '']);
  expect(JSON.parse((await devices('--json')).stdout).audio).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'system', hardware: true }),
      expect.objectContaining({ name: 'cable', hardware: false, inputs: 1, outputs: 1 }),
    ]),
  );
});
