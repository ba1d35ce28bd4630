/** `preset show`, and `preset export --lv2`. */

import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Failure } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { replaceFile } from '../base/replace-file.js';
import { type Preset, presetValues } from '../control/presets/preset.js';
import { formatValue } from '../dsp/parameters/scale.js';
import { PARAMETERS } from '../dsp/parameters/table.js';
import { lv2Preset } from '../lv2/presets.js';
import { turtle } from '../lv2/turtle.js';
import { columns } from './terminal.js';

/** Only what differs from the defaults, or is swept. */
export function describePreset(preset: Preset): string[] {
  const values = presetValues(preset);
  const rows = PARAMETERS.flatMap((parameter) => {
    const { name, initial, outsidePresets } = parameter;
    const [value, ends] = [values[name], preset.sweep?.[name]];
    if (value === undefined || (value === initial && !ends && !outsidePresets)) return [];
    const sweep = ends?.map((end) => formatValue(parameter, end)).join(' to ');
    return [[`  ${name}`, formatValue(parameter, value), sweep ? `pedal: ${sweep}` : '']];
  });
  const title = preset.description ? `${preset.name}: ${preset.description}` : preset.name;
  return [title, ...columns(rows), `Everything ${rows.length > 0 ? 'else ' : ''}is at its default.`];
}

/** Writes a bundle of its own into `folder`, and returns its path. */
export async function writeLv2Preset(preset: Preset, folder: string): Promise<string> {
  const { stem, entry, file } = lv2Preset(preset, 'user');
  const bundle = join(folder, `sallen-${stem}.lv2`);
  try {
    await mkdir(bundle, { recursive: true });
    for (const [name, text] of [file, ['manifest.ttl', turtle([entry])]])
      await replaceFile(join(bundle, name), text);
  } catch (error) {
    throw new Failure(explainFileError('write', bundle, error));
  }
  return bundle;
}
