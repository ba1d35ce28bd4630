import { isObject, type JsonObject } from './compare.js';

/** What these hold depends on the host, such as on whether it has MIDI, so each is given all its types. */
const HOST_DEPENDENT: [path: RegExp, types: string[]][] = [
  [/\.midi\.(reason|port)$/, ['null', 'string']],
  [/\.(midi\.(inputs|outputs|feedback|problems)|unavailable|hints)\[\]$/, ['string']],
  [/\.devices\[\]\.unavailable$/, ['null', 'string']],
  [/\.advice\[\]\.offer$/, ['absent', 'object']],
  [/\.findings\[\]\.remedy$/, ['absent', 'string']],
];

function typeOf(value: unknown): string {
  if (value === undefined) return 'absent';
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

function describe(path: string, values: unknown[]): [string, string][] {
  const [, possible = []] = HOST_DEPENDENT.find(([pattern]) => pattern.test(path)) ?? [];
  const types = [...new Set([...values.map(typeOf), ...possible])].sort();
  if (types.length === 0) return [];
  const [objects, arrays] = [values.filter(isObject), values.filter(Array.isArray)];
  // Which parameters are inert depends on the sound, so only the type of a reason is held.
  if (path.endsWith('.inert'))
    return [[path, `<${types.join('|')}>`], ...describe(`${path}.*`, objects.flatMap(Object.values))];
  const keys = new Set(objects.flatMap(Object.keys));
  if (path.endsWith('.findings[]')) keys.add('remedy');
  const fields = [...keys].flatMap((key) =>
    describe(
      `${path}.${key}`,
      objects.map((object) => object[key]),
    ),
  );
  const items = arrays.length > 0 ? describe(`${path}[]`, arrays.flat()) : [];
  return [[path, `<${types.join('|')}>`], ...fields, ...items];
}

/** The types at each path of a JSON value, such as `"$.presets[].description": "<absent|string>"`. */
export function shapeOf(value: unknown): JsonObject {
  return Object.fromEntries(describe('$', [value]));
}
