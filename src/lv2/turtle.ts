/** As much of Turtle as the plug-in's files need. */

const LV2 = 'http://lv2plug.in/ns';
const PREFIXES = {
  atom: `${LV2}/ext/atom#`,
  doap: 'http://usefulinc.com/ns/doap#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  lv2: `${LV2}/lv2core#`,
  midi: `${LV2}/ext/midi#`,
  pg: `${LV2}/ext/port-groups#`,
  pprops: `${LV2}/ext/port-props#`,
  pset: `${LV2}/ext/presets#`,
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  state: `${LV2}/ext/state#`,
  time: `${LV2}/ext/time#`,
  units: `${LV2}/extensions/units#`,
  urid: `${LV2}/ext/urid#`,
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};

/** A string is written as it is, and an object as a blank node. What is undefined or empty is left out. */
type Term = string | number | TurtleProperties;
export interface TurtleProperties {
  [predicate: string]: Term | Term[] | undefined;
}
export type Subjects = [uri: string, TurtleProperties][];

export const quoted = (text: string): string => JSON.stringify(text.replace(/\p{Surrogate}/gu, ''));

function write(properties: TurtleProperties, indent: string): string {
  const term = (each: Term): string =>
    typeof each === 'object' ? `[\n${write(each, `${indent}  `)}\n${indent}]` : String(each);
  return Object.entries(properties)
    .map(([predicate, terms = []]) => [predicate, [terms].flat().map(term).join(', ')])
    .filter(([, terms]) => terms !== '')
    .map(([predicate, terms]) => `${indent}${predicate} ${terms}`)
    .join(' ;\n');
}

export function turtle(subjects: Subjects): string {
  const body = subjects.map(([uri, properties]) => `\n<${uri}>\n${write(properties, '  ')} .\n`).join('');
  const used = Object.entries(PREFIXES).filter(([name]) => body.includes(`${name}:`));
  return used.map(([name, uri]) => `@prefix ${name}: <${uri}> .\n`).join('') + body;
}
