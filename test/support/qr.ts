/** Reads QR codes as a camera would, with a decoder that has nothing in common with the encoder. */

import { stripVTControlCharacters } from 'node:util';
import jsqr from 'jsqr';

const PIXELS = 4;
/** Its types describe an ES module, and it is none. */
const decode = jsqr as unknown as typeof jsqr.default;

/** Only dark on light counts, since many phones read nothing else. */
export function decodeModules(
  columns: number,
  rows: number,
  isLight: (x: number, y: number) => boolean,
): string | undefined {
  const light = Array.from({ length: rows }, (_, y) =>
    Array.from({ length: columns }, (_, x) => isLight(x, y)),
  );
  const [width, height] = [columns * PIXELS, rows * PIXELS];
  const image = new Uint8ClampedArray(4 * width * height);
  for (let at = 0; at < width * height; at++) {
    if (light[Math.floor(at / width / PIXELS)][Math.floor((at % width) / PIXELS)])
      image.fill(255, 4 * at, 4 * at + 4);
  }
  return decode(image, width, height, { inversionAttempts: 'dontInvert' })?.data;
}

/** The text of each code on a terminal with light letters. */
export function codesIn(screen: string): (string | undefined)[] {
  const plain = `${stripVTControlCharacters(screen).replaceAll('\r', '')}\n`;
  return (plain.match(/(?:^[█▀▄][█▀▄ ]+\n)+/gm) ?? []).map((block) => {
    const lines = block.trimEnd().split('\n');
    return decodeModules(lines[0].length, 2 * lines.length, (x, y) =>
      (y % 2 ? '█▄' : '█▀').includes(lines[y >> 1][x]),
    );
  });
}
