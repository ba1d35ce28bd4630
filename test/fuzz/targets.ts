/** What scripts/fuzz.js calls. A parser takes its input or refuses it with a cause, and takes back what it gives out. */

import { deepStrictEqual, ok } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../src/base/errors.js';
import { listMappings } from '../../src/control/mapping/edit.js';
import { gigStatus } from '../../src/control/presets/summary.js';
import { presetFile, readFile, readPresetFile } from '../../src/control/presets/file.js';
import { backupSchema } from '../../src/daemon/backup/format.js';
import { loadConfig } from '../../src/daemon/config/index.js';
import { parseConfig } from '../../src/daemon/config/parse.js';
import { readState } from '../../src/daemon/state/format.js';
import { storedPedal } from '../support/stored-pedal.js';
import { readWav } from '../support/wav.js';

const dir = mkdtempSync('/dev/shm/sallen-fuzz-');
process.on('exit', () => rmSync(dir, { recursive: true }));

const CONFIG = loadConfig('config/sallen.toml');

/** What the runtime says of a bug, where a catch has dressed it up as a refusal. */
const BUG =
  /Cannot read properties|is not a function|is not iterable|Maximum call stack|Invalid \w+ length|ERR_/;

async function unlessRefused<T>(input: Buffer, read: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof UsageError) || (BUG.test(error.message) && !BUG.test(`${input}`))) throw error;
    return undefined;
  }
}

const ODD = [null, undefined, -1, 0, 1.5, 1e99, true, '', '__proto__', 'constructor', [], {}, [[]], [0, 0]];

/** Most changes of bytes only break the JSON. So input that is no object is a list of changes to a fixture's values. */
function asJson(input: Buffer, fixture: string): Buffer {
  if (input.subarray(0, 4).includes('{')) return input;
  const document = JSON.parse(readFileSync(`test/fixtures/${fixture}.json`, 'utf8'));
  for (const line of input.toString('latin1').split('\n', 8)) {
    const places: [Record<string, unknown>, string][] = [];
    JSON.stringify(document, function (key, value) {
      return (places.push([this, key]), value);
    });
    const [place, how, other] = Buffer.from(line.padEnd(3), 'latin1');
    const [[holder, key], [source, sourceKey]] = [place, other].map((at) => places[at % places.length]);
    const text = Buffer.from(line.slice(2), 'latin1').toString();
    if (how % 4 === 3)
      Object.defineProperty(holder, text, {
        value: holder[key],
        enumerable: true,
        writable: true,
        configurable: true,
      });
    else if (key !== 'length')
      holder[key] = structuredClone([ODD[other % ODD.length], text, source[sourceKey]][how % 4]);
  }
  return Buffer.from(JSON.stringify(document));
}

export async function wav(input: Buffer): Promise<void> {
  writeFileSync(join(dir, 'in.wav'), input);
  const read = await unlessRefused(input, () => readWav(join(dir, 'in.wav')));
  if (read) ok(read.samples.length % read.channels === 0 && read.samples.length <= input.length);
}

export async function toml(input: Buffer): Promise<void> {
  await unlessRefused(input, () => parseConfig('sallen.toml', input));
}

export async function preset(input: Buffer): Promise<void> {
  const read = await unlessRefused(input, () => readPresetFile(asJson(input, 'preset/version-1')));
  const shared = read && JSON.stringify(presetFile(read));
  if (shared) deepStrictEqual(JSON.stringify(presetFile(readPresetFile(Buffer.from(shared)))), shared);
}

/** Whatever a pedal has taken in, it plays, can undo, and makes a backup of that restores. */
async function withPedal(text: Buffer | undefined, backup?: Buffer): Promise<void> {
  const home = mkdtempSync(join(dir, 'state-'));
  if (text) writeFileSync(join(home, 'state.json'), text);
  const { backups, presets, mapper, file, state } = await storedPedal(CONFIG, home);
  try {
    if (backup && !(await unlessRefused(backup, () => backups.restore(backup)))) return;
    while (presets.history.next('undo')) presets.history.go('undo');
    JSON.stringify([presets.step(-1), gigStatus(presets), listMappings(mapper)]);
    await backups.restore(file());
  } finally {
    await state.close();
    rmSync(home, { recursive: true });
  }
}

export async function state(input: Buffer): Promise<void> {
  const text = asJson(input, 'state/version-2-history');
  writeFileSync(join(dir, 'state.json'), text);
  const reading = readState(join(dir, 'state.json'));
  if (reading.kind === 'damaged') ok(!BUG.test(reading.cause), reading.cause);
  if (reading.kind === 'good') await withPedal(text);
}

export async function backup(input: Buffer): Promise<void> {
  const file = asJson(input, 'backup/version-1');
  if (await unlessRefused(file, () => readFile('sallen-backup', file, backupSchema)))
    await withPedal(undefined, file);
}
