import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { drawCard, drawCode, joinCode, panelCode } from '../../src/hotspot/codes.js';
import { codesIn, decodeModules } from '../support/qr.js';

const JOIN = joinCode({ name: 'Zoë & <co>;', password: 'a:b,c"d\\e f' });
const TEXTS = ['WIFI:T:WPA;S:Zoë & <co>\\;;P:a\\:b\\,c\\"d\\\\e f;;', 'http://10.42.77.1:8080'];

test.each([true, false])('another decoder reads the codes off the terminal (colours: %s)', (colours) => {
  const screen = [JOIN, panelCode(TEXTS[1])].map((code) => drawCode(code, colours)).join('\n\n');
  expect(codesIn(screen)).toEqual(TEXTS);
});

test('the longest name and password still fit on 80 columns', () => {
  const drawn = drawCode(joinCode({ name: ';'.repeat(32), password: ';'.repeat(63) }), false);
  expect(drawn.indexOf('\n')).toBeLessThanOrEqual(80);
});

test('the card is well-formed, with both codes and their captions', () => {
  const card = drawCard([JOIN, panelCode(TEXTS[1])]);
  expect(XMLValidator.validate(card)).toBe(true);
  const { svg } = new XMLParser({ ignoreAttributes: false, htmlEntities: true }).parse(card);
  expect(svg.text[0]['#text']).toBe('1. Join Zoë & <co>;');
  const read = svg.svg.map((code: { '@_viewBox': string; path: { '@_d': string } }) => {
    const size = Number(code['@_viewBox'].split(' ')[2]) / 10;
    return decodeModules(size, size, (x, y) => !code.path['@_d'].includes(`M${10 * x},${10 * y}h`));
  });
  expect(read).toEqual(TEXTS);
});
