/** Brings what people type into the form that a schema expects, so that no schema has to be lenient. */

import { z } from 'zod';
import { nearest, suggest } from '../../base/suggest.js';
import { fold, isTable, type KeyPath, type Table } from './toml.js';

type Schema = z.core.$ZodType;

export interface Reporter {
  report(path: KeyPath, message: string): void;
  /** The header under which a key that is unknown where it stands belongs, if any. */
  homeOf(key: string): string | undefined;
}

/** The schemas that a value may have to meet, without their wrappers. */
function alternatives(schema: Schema): Schema[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(alternatives);
  if (schema instanceof z.ZodPipe) {
    return alternatives(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  }
  const { innerType } = schema._zod.def as { innerType?: Schema };
  return innerType ? alternatives(innerType) : [schema];
}

/** The keys of a table, with their schemas. Empty if `schema` is no table with fixed keys. */
export function keysOf(schema: Schema): Map<string, Schema> {
  const tables = alternatives(schema).filter((each) => each instanceof z.ZodObject);
  return new Map(tables.flatMap(({ shape }) => Object.entries<Schema>(shape)));
}

/** The schema of one item, if `schema` is a list. */
export function itemOf(schema: Schema): Schema | undefined {
  return alternatives(schema).find((each) => each instanceof z.ZodArray)?.element;
}

function conformTable(known: Map<string, Schema>, given: Table, path: KeyPath, complaints: Reporter): Table {
  const names = [...known.keys()];
  const table: Table = {};
  for (const [key, value] of Object.entries(given)) {
    const [name, schema] = [...known].find(([each]) => fold(each) === fold(key)) ?? [];
    if (name === undefined || schema === undefined) {
      const home = nearest(key, names) === undefined ? complaints.homeOf(key) : undefined;
      const where = path.length > 0 ? ` in ${String(path.findLast((step) => typeof step === 'string'))}` : '';
      const hint = home === undefined ? suggest(key, names) : `It belongs under ${home}.`;
      complaints.report([...path, key], `There is no key ${JSON.stringify(key)}${where}. ${hint}`);
    } else if (name in table) {
      complaints.report([...path, key], `${name} is given twice. Keep one of them.`);
    } else {
      table[name] = conform(schema, value, [...path, name], complaints);
    }
  }
  return table;
}

/**
 * Respells keys, reads whole numbers from text, and makes a list of a lone value.
 * Unknown keys are reported and left out. Whatever else is wrong stays, for the schema to refuse.
 */
export function conform(schema: Schema, given: unknown, path: KeyPath, complaints: Reporter): unknown {
  const options = alternatives(schema);
  const element = itemOf(schema);
  if (element && (Array.isArray(given) || options.length === 1)) {
    return [given].flat().map((item, index) => conform(element, item, [...path, index], complaints));
  }
  if (isTable(given)) {
    const known = keysOf(schema);
    return known.size > 0 ? conformTable(known, given, path, complaints) : given;
  }
  const numeric = options.some((option) => option instanceof z.ZodNumber);
  const textual = options.some((option) => option instanceof z.ZodString);
  return numeric && !textual && typeof given === 'string' && /^\s*\d+\s*$/.test(given)
    ? Number(given)
    : given;
}
