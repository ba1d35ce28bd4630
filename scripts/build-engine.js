// Compiles src/dsp/engine to WebAssembly. It reads the parameter table from dist, so tsc comes first.
// usage: node scripts/build-engine.js [engine | checked | bench]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { CAPACITY_FRAMES, READING, READING_COUNT } from '../dist/dsp/parameters/readings.js';
import { PARAMETERS } from '../dist/dsp/parameters/table.js';
import { NO_NOTE, SLOT, SLOT_COUNT } from '../dist/dsp/parameters/targets.js';
import { Tuning } from './engine-tuning.js';
import { ROOT } from './setup/shell.js';

/** The entry, the output, and whether to leave out the bounds checks. */
const BUILDS = {
  engine: ['src/dsp/engine/index.ts', 'dist/dsp/engine.wasm', 'always'],
  checked: ['src/dsp/engine/probe.ts', 'build/engine/checked.wasm', 'never'],
  bench: ['src/dsp/engine/probe.ts', 'build/engine/bench.wasm', 'always'],
};

const camelCase = (name) => name.replace(/\.(\w)/g, (_, letter) => letter.toUpperCase());
const pascalCase = (name) => camelCase(`.${name}`);

function enumOf(name, entries) {
  const members = entries.map(([key, value]) => `${camelCase(key)} = ${value}`);
  return `export const enum ${name} { ${members.join(', ')} }`;
}

function column(name, type, values) {
  return `export const ${name}: StaticArray<${type}> = [${values.join(', ')}];`;
}

/** A choice of words becomes an enum, one of note values a column of beats, and one of parameters a column of slots. */
function choicesOf({ name, curve, choices, beats }) {
  const stem = name.split('.')[0].toUpperCase();
  if (beats) return column(`${stem}_BEATS`, 'f64', beats);
  if (curve !== 'choice') return [];
  const slots = choices.map((choice) => SLOT[choice]);
  if (!slots.includes(undefined)) return column(`${stem}_TARGETS`, 'Slot', slots);
  return enumOf(
    pascalCase(name),
    choices.map((choice, index) => [choice, index]),
  );
}

function table() {
  const numbers = { PARAMETER_COUNT: PARAMETERS.length, SLOT_COUNT, READING_COUNT, NO_NOTE, CAPACITY_FRAMES };
  const of = (entry) => PARAMETERS.map(entry);
  return [
    '// Generated from src/dsp/parameters by scripts/build-engine.js.',
    ...Object.entries(numbers).map(([name, value]) => `export const ${name}: i32 = ${value};`),
    enumOf('Slot', Object.entries(SLOT)),
    enumOf('Reading', Object.entries(READING)),
    column(
      'MINIMA',
      'f64',
      of(({ min }) => min),
    ),
    column(
      'MAXIMA',
      'f64',
      of(({ max }) => max),
    ),
    column(
      'IS_LOG',
      'bool',
      of(({ curve }) => curve === 'log'),
    ),
    column(
      'SPANS',
      'f64',
      of(({ curve, min, max }) => (curve === 'log' ? Math.log(max / min) : max - min)),
    ),
    ...PARAMETERS.flatMap(choicesOf),
    '',
  ].join('\n');
}

const [entry, output, unchecked] = BUILDS[process.argv[2] ?? 'engine'];
mkdirSync(join(ROOT, 'build/engine'), { recursive: true });
writeFileSync(join(ROOT, 'build/engine/table.ts'), table());
const flags = '--runtime stub --enable simd --use abort= --disableWarning 112'.split(' ');
const { error } = await asc.main(
  [
    entry,
    '--baseDir',
    ROOT,
    '--outFile',
    output,
    '--uncheckedBehavior',
    unchecked,
    ...flags,
    ...process.argv.slice(3),
  ],
  { stderr: process.stderr, transforms: [Tuning] },
);
if (error) process.exit(1);
