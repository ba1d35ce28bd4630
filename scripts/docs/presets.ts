/** docs/reference/factory-presets.md, from the presets themselves. */

import { format } from 'prettier';
import { FACTORY_PRESETS } from '../../src/control/presets/factory.js';
import { PARAMETER, type ParameterName } from '../../src/dsp/parameters/table.js';

export function presetsPage(): Promise<string> {
  const rows = FACTORY_PRESETS.map(({ number, name, description, values, sweep = {} }) => {
    const settings = Object.entries(values).map(
      ([key, value]) => `${key}=${PARAMETER[key as ParameterName].choices?.[value] ?? value}`,
    );
    const ends = Object.entries(sweep).map(([key, pair]) => `${key}=${pair.join('..')}`);
    return `| ${number} | \`${name}\` | ${description} | \`${settings.join(' ')}\` | \`${ends.join(' ')}\` |`;
  });
  const page = `<!-- \`npm run docs\` writes this page from src/control/presets and scripts/docs/presets.ts. -->

# Factory presets

The settings are written as \`sallen set\` takes them, and the pedal's as \`sallen sweep\` does. Every other
[parameter](parameters.md) is at its default. The [manual](../manual.md#the-sounds) says how to play them.

| Number | Name | Sound | Settings | Pedal |
| - | - | - | - | - |
${rows.join('\n')}
`;
  return format(page, { parser: 'markdown' });
}
