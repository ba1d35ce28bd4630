import { expect, test } from 'vitest';
import { sharesOf } from '../../src/doctor/heaviest-sound.js';
import { commandToSetBuffer, judgeLoad } from '../../src/doctor/load.js';

/** A host that spends `mean` of its time on the sound, and `burstMs` more in its worst period. */
function judge(mean: number, burstMs: number, frames = 128, rate = 48_000, httpPort?: number) {
  return judgeLoad(
    { rate, frames },
    (tried) => ({ mean, worst: mean + burstMs / ((1000 * tried) / rate) }),
    commandToSetBuffer(httpPort),
  );
}

test('a quick host keeps its buffer, and hears of the shortest that it holds', () => {
  expect(judge(0.05, 0.1, 256)).toEqual({
    check: 'load',
    level: 'ok',
    message: expect.stringMatching(
      /5.0 % of a period of 256 frames at 48000 Hz.*\n.*--frames 256.*--frames 64/,
    ),
  });
});

test('a host that just holds its buffer is offered no shorter one', () => {
  expect(judge(0.3, 0.4)).toMatchObject({ level: 'ok', message: expect.stringMatching(/--frames 128$/) });
});

test('a host whose worst period is over half is sent to the first buffer that leaves half', () => {
  expect(judge(0.3, 0.8)).toMatchObject({ level: 'warn', remedy: 'sallen run --frames 256' });
  expect(judge(0.3, 1.6)).toMatchObject({ level: 'warn', remedy: 'sallen run --frames 512' });
});

test('a pedal that is running is told to change its buffer, not to start again', () => {
  expect(judge(0.3, 0.8, 128, 48_000, 8080).remedy).toBe('sallen audio --frames 256');
  expect(judge(0.3, 0.8, 128, 48_000, 8081).remedy).toBe('sallen audio --http-port 8081 --frames 256');
});

test('a host that no buffer saves is told to lower its rate, or else to play lighter sounds', () => {
  expect(judge(1.4, 0, 128, 96_000).remedy).toContain('--rate 48000');
  expect(judge(0.7, 0)).toMatchObject({ level: 'warn', message: expect.stringContaining('two poles') });
});

test('an interruption does not count as load, and a period that is always heavy does', () => {
  const passes = [
    [1, 3, 90, 1],
    [70, 3, 1, 1],
    [1, 3, 1, 1],
  ].map((times) => Float64Array.from(times));
  expect(sharesOf(passes, 4)).toEqual({ mean: 0.375, worst: 0.75 });
});
