/** One preset as a file to share, and what reading such a file has in common with reading a backup. */

import { z } from 'zod';
import { messageOf, UsageError } from '../../base/errors.js';
import { constrain } from '../../dsp/parameters/scale.js';
import { PARAMETERS, type ParameterValues } from '../../dsp/parameters/table.js';
import { attempt, typed } from '../mapping/fields.js';
import { parseSetting } from '../pedal/values.js';
import { parseKnobs, usableKnobs } from './knobs.js';
import { contentOf } from './library.js';
import { cutTo, parsePresetName, type Preset } from './preset.js';
import { isSweep, NO_SWEEP, parseSweep, sweptBy } from './sweep.js';

/** Each kind of file says in `format` what it is. A change that an older release would misread takes a version. */
export const FILE_KINDS = {
  'sallen-preset': { title: 'preset file', version: 2, maxBytes: 32_768, use: 'Import it as a preset.' },
  'sallen-backup': { title: 'backup', version: 2, maxBytes: 64 * 2 ** 20, use: 'Restore it as a backup.' },
};

export type FileKind = keyof typeof FILE_KINDS;

/** Every description goes to every panel, with the status. Only the configuration may have a longer one. */
const MAX_DESCRIPTION_LENGTH = 1000;

/** Each takes some 60 bytes once it is read. A backup at every limit has under a quarter of this. */
const MAX_VALUES = 4_000_000;

export function headerOf(format: FileKind): { format: FileKind; version: number } {
  return { format, version: FILE_KINDS[format].version };
}

export function tooLarge(format: FileKind): string {
  const { title, maxBytes } = FILE_KINDS[format];
  const limit = maxBytes < 2 ** 20 ? `${maxBytes / 1024} KiB` : `${maxBytes / 2 ** 20} MiB`;
  return `The file is over ${limit}, too large for a ${title}. Check that it is the right file.`;
}

/** JSON starts with an ASCII character, whose zero half gives away UTF-16. Windows saves both that and its own. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff || (first > 0 && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
}

/** Where the parser gave up. V8 gives either the position, or the ten characters on each side of it. */
function explainSyntax(text: string, message: string): string {
  const [, token, cut, around] =
    /^Unexpected token '(.+?)', (\.{3})?"(.*)"(?:\.{3})? is not/s.exec(message) ?? [];
  const at = around
    ? text.indexOf(around) + (cut ? 10 : around.indexOf(token))
    : Number(/ at position (\d+)/.exec(message)?.[1] ?? text.length);
  if (at >= text.trimEnd().length) return 'it is cut short. Use another copy of it';
  const before = text.slice(0, at).trimEnd();
  const isComma = before.endsWith(',') && ']}'.includes(text[at]);
  let line = 1;
  for (let index = isComma ? before.length : at; index-- > 0;) if (text[index] === '\n') line++;
  return isComma
    ? `line ${line} has a comma after the last entry. Remove it`
    : `it is not JSON at line ${line}. Check the commas and quotes there, or use another copy of it`;
}

function hasTooManyValues(bytes: Uint8Array): boolean {
  let count = 0;
  // A comma, or an opening bracket or brace.
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0x2c || (bytes[at] | 0x20) === 0x7b) count++;
  return count > MAX_VALUES;
}

function parseJson(bytes: Uint8Array, format: FileKind): unknown {
  const { title } = FILE_KINDS[format];
  if (hasTooManyValues(bytes))
    throw new UsageError(`The file has too many entries for a ${title}. Check that it is the right file.`);
  let text: string | undefined;
  try {
    text = decode(bytes)
      .trimEnd()
      .replace(/^\s+/, (space) => space.replace(/[^\n]/g, ''));
    return JSON.parse(text);
  } catch (error) {
    if (text === '') throw new UsageError(`The file is empty. Choose a ${title} that sallen made.`);
    if (!(text ?? Buffer.from(bytes).toString()).includes(`"${format}"`)) return undefined;
    const cause =
      text === undefined
        ? 'it is not in UTF-8. Use another copy of it'
        : explainSyntax(text, messageOf(error));
    throw new UsageError(`The ${title} is damaged: ${cause}.`);
  }
}

const header = z.object({
  format: z.enum(Object.keys(FILE_KINDS) as FileKind[]),
  version: z.unknown().optional(),
});

/** Checks one part of a file. Throws a UsageError that says where the first fault is. */
export function parsePart<T>(
  format: FileKind,
  schema: z.ZodType<T>,
  given: unknown,
  within: string[] = [],
): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const where = [...within, ...path].map((step) => (typeof step === 'number' ? step + 1 : String(step)));
  const place = where.length > 0 ? ` at ${where.join(' > ').slice(0, 200)}` : '';
  throw new UsageError(
    `The ${FILE_KINDS[format].title} is damaged, or is from a newer sallen. Nothing was changed. The fault${place}: ${message.slice(0, 400)}`,
  );
}

/** Throws a UsageError for a wrong, damaged or newer file. */
export function readFile<T>(format: FileKind, bytes: Uint8Array, schema: z.ZodType<T>): T {
  const { title, version } = FILE_KINDS[format];
  const document = parseJson(bytes, format);
  const found = header.safeParse(document).data;
  if (!found) throw new UsageError(`This is not a sallen ${title}. Choose a ${title} that sallen made.`);
  const other = FILE_KINDS[found.format];
  if (found.format !== format) throw new UsageError(`This is a ${other.title}, not a ${title}. ${other.use}`);
  if (typeof found.version === 'number' && found.version > version) {
    throw new UsageError(
      `This ${title} has version ${found.version}, and this sallen reads ${version}. Update sallen.`,
    );
  }
  parsePart(format, z.int().min(1), found.version, ['version']);
  return parsePart(format, schema, document);
}

/** Values are read as in the configuration, so one that is out of range is refused. */
export const valuesSchema = z.record(z.string(), typed).transform((given, context) => {
  const values: Partial<ParameterValues> = {};
  for (const [name, value] of Object.entries(given)) {
    attempt(context, () => Object.assign(values, parseSetting(name, value)), [name]);
    if (context.issues.length > 0) break;
  }
  return values;
});

export const sweepSchema = z
  .unknown()
  .transform((given, context) => attempt(context, () => parseSweep(given)));

export function nameField(parse: (given: string) => string): z.ZodType<string, string> {
  return z.string().transform((given, context) => attempt(context, () => parse(given)));
}

/** Stricter than the saved state, which keeps what it cannot use. A file is taken whole or not at all. */
export const presetSchema = z.strictObject({
  name: nameField(parsePresetName),
  description: z
    .string()
    .max(MAX_DESCRIPTION_LENGTH, `It is over ${MAX_DESCRIPTION_LENGTH} characters. Shorten it.`)
    .optional(),
  values: valuesSchema,
  sweep: sweepSchema.optional(),
  knobs: z
    .unknown()
    .transform((given, context) => attempt(context, () => parseKnobs(given)))
    .optional(),
});

/** As the pedal plays it, so that `presetSchema` takes it back whatever the saved state has held. */
export function portablePreset(preset: Preset): Preset {
  const values: Partial<ParameterValues> = {};
  for (const parameter of PARAMETERS) {
    const value = preset.values[parameter.name];
    if (value !== undefined) values[parameter.name] = constrain(parameter, value);
  }
  const swept = sweptBy(preset.sweep ?? NO_SWEEP);
  const sweep = Object.fromEntries(
    swept.map(([each, ends]) => [each.name, ends.map((end) => constrain(each, end))]),
  );
  const description = preset.description && cutTo(preset.description, MAX_DESCRIPTION_LENGTH);
  return contentOf({
    ...preset,
    description,
    values,
    sweep: isSweep(sweep) ? sweep : undefined,
    knobs: usableKnobs(preset),
  });
}

export interface PresetFile {
  format: string;
  version: number;
  preset: Preset;
  /** The names of the choices among its values. */
  choices: Record<string, string>;
}

/** `choices` names each choice for whoever reads the file. sallen goes by the indices in `values`. */
export function presetFile(preset: Preset): PresetFile {
  const portable = portablePreset(preset);
  const names = PARAMETERS.flatMap(({ name, choices }) => {
    const value = portable.values[name];
    return choices && value !== undefined ? [[name, choices[value]] as const] : [];
  });
  return { ...headerOf('sallen-preset'), preset: portable, choices: Object.fromEntries(names) };
}

export function readPresetFile(bytes: Uint8Array): Preset {
  return readFile('sallen-preset', bytes, z.object({ preset: presetSchema })).preset;
}
