/** The .tosc format: a tree of controls as zlib-compressed XML, version 6. */

import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';

export type Frame = Record<'x' | 'y' | 'w' | 'h', number>;
export type Colour = Record<'r' | 'g' | 'b' | 'a', number>;
export type WidgetProperties = Record<string, boolean | number | string | Frame | Colour>;

export interface Widget {
  type: 'GROUP' | 'PAGER' | 'XY' | 'FADER' | 'BUTTON' | 'LABEL';
  properties: WidgetProperties;
  /** What the control holds at first: x, y, text or page. */
  values?: Record<string, number | string>;
  /** Where those values are sent, and heard from. A control that is not interactive only hears. */
  address?: string;
  children?: Widget[];
}

const ALL_CONNECTIONS = '1111111111';
/** The only number that the editor stores as a float. */
const FLOAT_PROPERTY = 'cornerRadius';

function element(name: string, content: string | number | string[], attributes = ''): string {
  return `<${name}${attributes}>${[content].flat().join('')}</${name}>`;
}

function elements(fields: Record<string, string | number>): string[] {
  return Object.entries(fields).map(([name, content]) => element(name, content));
}

/** Whatever a name holds stays text: XML has no way to write control characters, and `]]>` is split. */
function text(content: string | number): string {
  const printable = String(content).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
  return `<![CDATA[${printable.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
}

function typed(key: string, value: WidgetProperties[string]): [type: string, content: string | number] {
  if (typeof value === 'boolean') return ['b', Number(value)];
  if (typeof value === 'string') return ['s', text(value)];
  if (typeof value === 'number') return [key === FLOAT_PROPERTY ? 'f' : 'i', value];
  return ['w' in value ? 'r' : 'c', elements(value).join('')];
}

function property(key: string, given: WidgetProperties[string]): string {
  const [type, value] = typed(key, given);
  return element('property', elements({ key: text(key), value }), ` type='${type}'`);
}

function value([key, initial]: [string, number | string]): string {
  const fields = { locked: 0, lockedDefaultCurrent: Number(key === 'text'), default: text(initial) };
  return element('value', elements({ key: text(key), ...fields, defaultPull: 0 }));
}

function partial(type: 'CONSTANT' | 'VALUE', conversion: 'STRING' | 'FLOAT', content: string): string {
  return element('partial', elements({ type, conversion, value: text(content), scaleMin: 0, scaleMax: 1 }));
}

function message(address: string, keys: string[], sends: boolean): string {
  const flags = { enabled: 1, send: Number(sends), receive: 1, feedback: 0, noDuplicates: 0 };
  const triggers = keys.map((key) => element('trigger', elements({ var: text(key), condition: 'ANY' })));
  const args = keys.map((key) => partial('VALUE', key === 'text' ? 'STRING' : 'FLOAT', key));
  return element('osc', [
    ...elements({ ...flags, connections: ALL_CONNECTIONS }),
    sends ? element('triggers', triggers) : '',
    element('path', partial('CONSTANT', 'STRING', address)),
    element('arguments', args),
  ]);
}

/** Shaped as a UUID, and made from the place in the tree, so that the same layout is the same file. */
function idOf(place: string): string {
  const hex = createHash('sha256').update(`sallen${place}`).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

function node({ type, properties, values = {}, address, children }: Widget, place: string): string {
  const keys = Object.keys(properties).sort();
  const content = [
    place === '' ? element('includes', '') : '',
    element(
      'properties',
      keys.map((key) => property(key, properties[key])),
    ),
    element('values', Object.entries({ ...values, touch: 'false' }).map(value)),
    address
      ? element('messages', message(address, Object.keys(values), properties.interactive === true))
      : '',
    children
      ? element(
          'children',
          children.map((child, index) => node(child, `${place}/${index}`)),
        )
      : '',
  ];
  return element('node', content, ` ID='${idOf(place)}' type='${type}'`);
}

export function encodeLayout(root: Widget): Buffer {
  return deflateSync(
    `<?xml version='1.0' encoding='UTF-8'?>${element('lexml', node(root, ''), " version='6'")}`,
  );
}
