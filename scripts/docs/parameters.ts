/** docs/reference/parameters.md, from the parameter table. */

import { format } from 'prettier';
import { describeRange } from '../../src/base/quantity.js';
import { SYMBOLS } from '../../src/dsp/parameters/knobs.js';
import type { Taper } from '../../src/dsp/parameters/declaration.js';
import { PARAMETERS, type Parameter } from '../../src/dsp/parameters/table.js';
import { formatValue } from '../../src/dsp/parameters/scale.js';

const CURVES: Record<Taper, string> = {
  linear: 'linear',
  log: 'logarithmic',
  quartic: 'fourth power',
  switch: 'on from 0.5',
  choice: 'steps',
};

const code = (text: string): string => `\`${text}\``;

function table(heads: string[], rows: string[][]): string {
  return [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function row(parameter: Parameter): string[] {
  const { name, choices, initial, curve, cc = [], description } = parameter;
  const range = choices?.join(', ') ?? `${describeRange(parameter)}${parameter.whole ? ', whole' : ''}`;
  const control = parameter.byNameOnly ? 'none' : CURVES[curve];
  return [code(name), range, formatValue(parameter, initial), control, cc.join(', '), description];
}

export function parametersPage(): Promise<string> {
  const outside = PARAMETERS.filter(({ outsidePresets }) => outsidePresets).map(({ name }) => code(name));
  const symbols = SYMBOLS.map((knob) => [code(knob.name), describeRange(knob), code(knob.parameter.name)]);
  const page = `<!-- \`npm run docs\` writes this page from src/dsp/parameters/table.ts and scripts/docs/parameters.ts. -->

# Parameters

The same names work in \`--set\`, \`sallen set\`, the [configuration](configuration.md) and mappings. Over
[OSC](osc.md), \`cutoff\` is \`/sallen/cutoff\` and \`env.depth\` is \`/sallen/env/depth\`.

${table(['Name', 'Range', 'Default', 'From a 0..1 control', 'MIDI CC', 'Meaning'], PARAMETERS.map(row))}

[Presets](presets.md) hold every parameter but these: ${outside.join(', ')}. One may keep its \`tempo\` too.

A live control that is out of range is clamped, and one that is not finite is dropped and counted. In a flag
or a file, either is an error that names the range.

## The filter's own symbols

The symbols of [the equations](../development/filter.md) work wherever a name does, in their own units: ω = 2π × cutoff, and
k = 2 − 1/Q.

${table(['Symbol', 'Range', 'Sets'], symbols)}

## Writing values

Letter case and a space before the unit make no difference.

| Kind | Examples |
| --- | --- |
| Frequency | \`1200\`, \`1.2k\`, \`800 Hz\`, \`1.2 kHz\` |
| Level | \`-6\`, \`-6dB\` |
| Time | \`250\`, \`250 ms\`, \`0.25 s\` |
| Depth | \`2\`, \`2 oct\`, \`7 semitones\` |
| A range of 0 to 1 | \`0.5\`, \`50%\` |
| Switch | \`on\`, \`off\`, \`true\`, \`false\`, \`yes\`, \`no\`, \`1\`, \`0\` |

A comma is read where only one reading is in range: \`mix=0,5\` is a half, and \`cutoff=1,200\` is 1200 Hz.
\`lfo.rate=1,200\` could be 1.2 or 1200 Hz, so it is refused with both spellings.
`;
  return format(page, { parser: 'markdown' });
}
