/** How `sallen render` scales with length and with channels. */

import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN, RATE, run, SCRATCH } from './rig.js';
import { atMost, median, type Row } from './table.js';

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

function writeNoise(path: string, seconds: number, channels: number): void {
  const second = Int16Array.from({ length: RATE * channels }, () => 8000 * (Math.random() - 0.5));
  const bytes = seconds * second.byteLength;
  const fields = Uint32Array.of(
    0,
    36 + bytes,
    0,
    0,
    16,
    1 | (channels << 16),
    RATE,
    second.byteLength,
    (2 * channels) | (16 << 16),
    0,
    bytes,
  );
  const header = Buffer.from(fields.buffer);
  for (const [text, offset] of [
    ['RIFF', 0],
    ['WAVEfmt ', 8],
    ['data', 36],
  ] as const)
    header.write(text, offset);
  writeFileSync(path, header);
  for (let n = 0; n < seconds; n++) appendFileSync(path, Buffer.from(second.buffer));
}

async function render(seconds: number, channels: number): Promise<{ seconds: number; mb: number }> {
  const [input, output] = ['in.wav', 'out.wav'].map((name) => join(SCRATCH, name));
  writeNoise(input, seconds, channels);
  const command = [
    MAIN,
    'render',
    input,
    output,
    '--config',
    join(SCRATCH, 'sallen.toml'),
    '--set',
    'lfo.depth=2',
  ];
  const times: number[] = [];
  let kb = 0;
  for (let round = 0; round < 3; round++) {
    const startMs = performance.now();
    kb = Number(await run(process.execPath, '--import', REPORT_MEMORY, ...command));
    times.push((performance.now() - startMs) / 1000);
  }
  return { seconds: median(times), mb: (kb * 1024) / 1e6 };
}

export async function renderScaling(): Promise<Row[]> {
  const [short, long, wide] = [await render(30, 2), await render(300, 2), await render(300, 8)];
  const against = (a: number, b: number, unit: string): string =>
    `${a.toPrecision(3)} ${unit} against ${b.toPrecision(3)}`;
  return [
    atMost(
      'render, 300 s against 30 s: time',
      long.seconds / short.seconds,
      11,
      '×',
      against(long.seconds, short.seconds, 's'),
    ),
    atMost('… memory', long.mb / short.mb, 1.1, '×', against(long.mb, short.mb, 'MB')),
    atMost(
      'render, 8 channels against 2',
      wide.seconds / long.seconds,
      4,
      '×',
      against(wide.seconds, long.seconds, 's'),
    ),
  ];
}
