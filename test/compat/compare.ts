/** The rule of compatibility: all that was recorded is still there, and anything may have joined it. */

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

/** OSC carries 32-bit floats, and processors differ in the last digits of a logarithm. */
const TOLERANCE = 1e-6;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A set of JSON types is written "<null|string>". It may lose members, since its readers handle them all. */
function typesIn(value: unknown): string[] | undefined {
  return typeof value === 'string' ? /^<([a-z|]+)>$/.exec(value)?.[1].split('|') : undefined;
}

function isKept(recorded: Json | undefined, found: Json | undefined): boolean {
  if (typeof recorded === 'number' && typeof found === 'number')
    return Math.abs(found - recorded) <= TOLERANCE * Math.max(1, Math.abs(recorded));
  if (Array.isArray(recorded) && Array.isArray(found))
    return recorded.length === found.length && recorded.every((each, at) => isKept(each, found[at]));
  if (isObject(recorded)) return findBreaks(recorded, found).length === 0;
  const [before, after] = [typesIn(recorded), typesIn(found)];
  return before && after ? after.every((type) => before.includes(type)) : recorded === found;
}

/**
 * One sentence for each recorded fact that no longer holds. An object may gain keys, but an array may not
 * grow: a list that may grow is recorded as an object, keyed by name or position.
 */
export function findBreaks(
  recorded: Json | undefined,
  found: Json | undefined,
  path: string[] = [],
): string[] {
  if (isObject(recorded) && isObject(found))
    return Object.entries(recorded).flatMap(([key, each]) => findBreaks(each, found[key], [...path, key]));
  const place = path.join(' > ');
  if (found === undefined) return [`${place} is gone`];
  if (!isObject(recorded) && isKept(recorded, found)) return [];
  return [`${place} was ${JSON.stringify(recorded)} and is ${JSON.stringify(found)}`];
}

/** An object with one entry for each item. */
export function keyed<T>(items: readonly T[], entry: (item: T, index: number) => [string | number, Json]) {
  return Object.fromEntries(items.map(entry)) as JsonObject;
}
