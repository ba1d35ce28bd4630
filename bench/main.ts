/** npm run bench -- [--minutes N] [--recordings DIR] [PART...]. docs/development/performance.md has the method. Run nothing else meanwhile. */

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drivenCost } from './driven.js';
import { filterCost } from './filter.js';
import { response, turnaround } from './live.js';
import { pitchTracking } from './pitch.js';
import { pluginCost } from './plugin.js';
import { recovery } from './recovery.js';
import { renderScaling } from './render.js';
import { replug } from './replug.js';
import { FRAMES, RATE, startJack, stop } from './rig.js';
import { soak } from './soak.js';
import { type Row, toMarkdown } from './table.js';

const { values, positionals } = parseArgs({
  options: { minutes: { type: 'string', default: '1' }, recordings: { type: 'string' } },
  allowPositionals: true,
});

const underJack = (measure: () => Promise<Row[]>) => async (): Promise<Row[]> => {
  const server = await startJack();
  return measure().finally(() => stop(server));
};

const PARTS: Record<string, () => Promise<Row[]>> = {
  turnaround: underJack(turnaround),
  response: underJack(response),
  soak: underJack(() => soak(Number(values.minutes))),
  recovery,
  replug,
  render: renderScaling,
  filter: filterCost,
  driven: drivenCost,
  plugin: pluginCost,
  pitch: () => pitchTracking(values.recordings),
};

const asked = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (!asked.every((name) => name in PARTS) || !(Number(values.minutes) > 0)) {
  console.error(
    `usage: npm run bench -- [--minutes N] [--recordings DIR] [${Object.keys(PARTS).join('] [')}]`,
  );
  process.exit(2);
}

const rows: Row[] = [];
for (const name of asked) {
  console.error(`Measuring: ${name}`);
  rows.push(...(await PARTS[name]()));
}
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${RATE} Hz, ${FRAMES} frames, stereo\n`,
);
console.log(toMarkdown(rows));
