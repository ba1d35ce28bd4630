// What hosts read about the plug-in, and what its C reads about the engine. Both come from the parameter table.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FACTORY_PRESETS } from '../../dist/control/presets/factory.js';
import { RATES } from '../../dist/daemon/config/settings.js';
import { CAPACITY_FRAMES } from '../../dist/dsp/load.js';
import { READING } from '../../dist/dsp/parameters/readings.js';
import { GROUPS } from '../../dist/dsp/parameters/table.js';
import { createTargets, SLOT } from '../../dist/dsp/parameters/targets.js';
import { CONTROLS, endUrisOf, groupOf, PLUGINS, PORT_GROUPS, symbolOf } from '../../dist/lv2/ports.js';
import { lv2Preset } from '../../dist/lv2/presets.js';
import { quoted, turtle } from '../../dist/lv2/turtle.js';
import { ROOT } from '../setup/shell.js';

export const BINARY = 'sallen.so';

const UNITS = { Hz: 'hz', dB: 'db', ms: 'ms', oct: 'oct', deg: 'degree', bpm: 'bpm' };
const CHANNELS = {
  mono: [['', '', 'center']],
  stereo: [
    ['_l', ' left', 'left'],
    ['_r', ' right', 'right'],
  ],
};
const DIRECTIONS = { in: 'Input', out: 'Output' };

const named = (symbol, name) => ({ 'lv2:symbol': quoted(symbol), 'lv2:name': quoted(name) });
const ranged = (min, max, initial) => ({ 'lv2:default': initial, 'lv2:minimum': min, 'lv2:maximum': max });
const groupUri = (name) => `urn:sallen:group:${name}`;

const COMMON_PORTS = {
  enabled: {
    a: ['lv2:InputPort', 'lv2:ControlPort'],
    ...named('enabled', 'Enabled'),
    ...ranged(0, 1, 1),
    'lv2:designation': 'lv2:enabled',
    'lv2:portProperty': 'lv2:toggled',
  },
  latency: {
    a: ['lv2:OutputPort', 'lv2:ControlPort'],
    ...named('latency', 'Latency'),
    ...ranged(0, 64),
    'lv2:designation': 'lv2:latency',
    'lv2:portProperty': ['lv2:reportsLatency', 'lv2:integer', 'pprops:notOnGUI'],
    'units:unit': 'units:frame',
  },
  events: {
    a: ['lv2:InputPort', 'atom:AtomPort'],
    ...named('events', 'Notes and tempo'),
    'atom:bufferType': 'atom:Sequence',
    'atom:supports': ['midi:MidiEvent', 'time:Position'],
    'lv2:designation': 'lv2:control',
    'lv2:portProperty': 'lv2:connectionOptional',
  },
};

function controlPort(parameter) {
  const { label, description, min, max, initial, unit, curve, choices, whole } = parameter;
  const properties = {
    log: ['pprops:logarithmic'],
    switch: ['lv2:toggled'],
    choice: ['lv2:integer', 'lv2:enumeration'],
  };
  return {
    a: ['lv2:InputPort', 'lv2:ControlPort'],
    ...named(symbolOf(parameter), label),
    'rdfs:comment': quoted(description),
    ...ranged(min, max, initial),
    'pg:group': `<${groupUri(groupOf(parameter))}>`,
    'units:unit': UNITS[unit] && `units:${UNITS[unit]}`,
    'lv2:portProperty': whole ? 'lv2:integer' : properties[curve],
    'lv2:scalePoint':
      curve === 'choice'
        ? choices.map((name, value) => ({ 'rdfs:label': quoted(name), 'rdf:value': value }))
        : [],
  };
}

function plugin(layout, { version, description }) {
  const audio = Object.entries(DIRECTIONS).flatMap(([way, title]) =>
    CHANNELS[layout].map(([suffix, side, designation]) => ({
      a: [`lv2:${title}Port`, 'lv2:AudioPort'],
      ...named(way + suffix, title + side),
      'pg:group': `<${groupUri(`${layout}_${way}`)}>`,
      'lv2:designation': `pg:${designation}`,
    })),
  );
  const ports = [...Object.values(COMMON_PORTS), ...CONTROLS.map(controlPort), ...audio];
  const [major, minor, micro] = version.split('.').map((part) => parseInt(part));
  const properties = {
    a: ['lv2:Plugin', 'lv2:FilterPlugin', 'doap:Project'],
    'doap:name': quoted(`sallen ${layout}`),
    'rdfs:comment': quoted(description),
    'doap:license': '<https://spdx.org/licenses/MIT>',
    'doap:maintainer': { a: 'foaf:Person', 'foaf:name': quoted('The sallen authors') },
    // LV2 has no major version, and takes an odd number for work in progress.
    'lv2:minorVersion': 2 * (100 * major + minor),
    'lv2:microVersion': 2 * micro,
    'lv2:optionalFeature': ['lv2:hardRTCapable', 'urid:map'],
    'lv2:extensionData': 'state:interface',
    'pg:mainInput': `<${groupUri(`${layout}_in`)}>`,
    'pg:mainOutput': `<${groupUri(`${layout}_out`)}>`,
    'lv2:port': ports.map((port, index) => ({ ...port, 'lv2:index': index })),
  };
  const kind = layout === 'mono' ? 'pg:MonoGroup' : 'pg:StereoGroup';
  const groups = Object.entries(DIRECTIONS).map(([way, title]) => [
    groupUri(`${layout}_${way}`),
    group([kind, `pg:${title}Group`], `${layout}_${way}`, title),
  ]);
  return [[PLUGINS[layout], properties], ...groups];
}

/** Ardour reads a group's lv2:name, and other hosts its rdfs:label. */
function group(types, symbol, title) {
  return { a: types, ...named(symbol, title), 'rdfs:label': quoted(title) };
}

/** The bundle's Turtle files, as pairs of a name and a text. */
export function descriptions() {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const about = { version, description: 'A filter pedal: wah, envelope filter, phaser, vowels and synth' };
  const presets = FACTORY_PRESETS.map((preset) => lv2Preset(preset, 'preset'));
  const entry = { a: 'lv2:Plugin', 'lv2:binary': `<${BINARY}>`, 'rdfs:seeAlso': '<sallen.ttl>' };
  // A group's symbol may not be a port's.
  const groups = PORT_GROUPS.map((name) => [
    groupUri(name),
    group('pg:InputGroup', `${name}_group`, GROUPS[name]),
  ]);
  return [
    [
      'manifest.ttl',
      turtle([...Object.values(PLUGINS).map((uri) => [uri, entry]), ...presets.map((each) => each.entry)]),
    ],
    ['sallen.ttl', turtle([...Object.keys(PLUGINS).flatMap((layout) => plugin(layout, about)), ...groups])],
    ...presets.map(({ file }) => file),
  ];
}

/** table.h, for the C in lv2/. */
export function header() {
  const constant = (name) => name.replace(/\.|(?=[A-Z])/g, '_').toUpperCase();
  const enumOf = (prefix, entries) =>
    `enum { ${entries.map(([name, value]) => `${prefix}${constant(name)} = ${value}`).join(', ')} };`;
  const indices = (names) => names.map((name, index) => [name, index]);
  const common = Object.keys(COMMON_PORTS);
  const audio = common.length + CONTROLS.length;
  const row = (each) => {
    const curve = ['log', 'quartic'].includes(each.curve) ? each.curve : 'linear';
    const fields = [
      SLOT[each.name],
      each.min,
      each.max,
      constant(curve),
      Boolean(each.choices ?? each.whole),
      each.choices?.indexOf('pedal') ?? -1,
    ];
    return `  {${fields.join(', ')}, {${endUrisOf(each).map(quoted).join(', ')}}},`;
  };
  return [
    '// Generated from src/dsp/parameters by scripts/lv2/describe.js.',
    '#pragma once',
    ...Object.entries(PLUGINS).map(([layout, uri]) => `#define ${constant(layout)}_URI ${quoted(uri)}`),
    enumOf(
      '',
      Object.entries({
        capacityFrames: CAPACITY_FRAMES,
        minRate: RATES.min,
        maxRate: RATES.max,
        maxPorts: audio + 4,
      }),
    ),
    enumOf('SLOT_', Object.entries(SLOT)),
    enumOf('READING_', Object.entries(READING)),
    enumOf('PORT_', [...indices([...common, 'controls']), ['audio', audio]]),
    enumOf('CONTROL_', indices([...CONTROLS.map(({ name }) => name), 'count'])),
    'typedef struct {',
    '  int slot; double min, max; enum { LINEAR, LOG, QUARTIC } curve; bool whole;',
    '  int pedal_choice; const char* end_uris[2];',
    '} Control;',
    'static const Control CONTROLS[] = {',
    ...CONTROLS.map(row),
    '};',
    `static const double INITIAL_TARGETS[] = {${createTargets().join(', ')}};`,
    '',
  ].join('\n');
}
