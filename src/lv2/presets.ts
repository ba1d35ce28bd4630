/** A preset as hosts of the plug-in read it. */

import { keyOf, type Preset, presetValues } from '../control/presets/preset.js';
import { NO_SWEEP, sweptBy } from '../control/presets/sweep.js';
import { CONTROLS, endUrisOf, PLUGINS, symbolOf } from './ports.js';
import { type TurtleProperties, quoted, type Subjects, turtle } from './turtle.js';

export interface Lv2Preset {
  /** Its name, safe in a path and in a URI. */
  stem: string;
  /** What the bundle's manifest says of it. */
  entry: Subjects[number];
  file: [name: string, text: string];
}

/** `family` keeps a player's preset apart from a factory one of the same name. */
export function lv2Preset(preset: Preset, family: 'preset' | 'user'): Lv2Preset {
  const stem = keyOf(preset.name).replace(/[^a-z\d-]/gu, (sign) => `_${sign.codePointAt(0)?.toString(16)}_`);
  const [uri, name] = [`urn:sallen:${family}:${stem}`, `${family}-${stem}.ttl`];
  const heading = {
    a: 'pset:Preset',
    'lv2:appliesTo': Object.values(PLUGINS).map((each) => `<${each}>`),
    'rdfs:label': quoted(preset.name),
  };
  const values = presetValues(preset);
  const ends = sweptBy(preset.sweep ?? NO_SWEEP).flatMap(([parameter, pair]) =>
    endUrisOf(parameter).map((key, end): [string, string] => [key, `"${pair[end]}"^^xsd:double`]),
  );
  // Some hosts tell the plug-in of a preset only if that has a state.
  const state = { 'urn:sallen:version': 1, ...Object.fromEntries(ends) };
  const content: TurtleProperties = {
    ...heading,
    'rdfs:comment': preset.description && quoted(preset.description),
    'lv2:port': CONTROLS.flatMap((each) => {
      const value = values[each.name];
      if (value === undefined) return [];
      // Some hosts take a value only if it is written as a decimal.
      return { 'lv2:symbol': quoted(symbolOf(each)), 'pset:value': value.toFixed(9).replace(/0{1,8}$/, '') };
    }),
    'state:state': Object.fromEntries(Object.entries(state).map(([key, value]) => [`<${key}>`, value])),
  };
  const keys: Subjects = Object.keys(state).map((key) => [
    key,
    { a: 'rdf:Property', 'rdfs:label': quoted(key) },
  ]);
  return {
    stem,
    entry: [uri, { ...heading, 'rdfs:seeAlso': `<${name}>` }],
    file: [name, turtle([[uri, content], ...keys])],
  };
}
