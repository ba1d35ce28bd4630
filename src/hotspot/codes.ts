/** The two QR codes, for a terminal and for paper. */

import { renderSVG, renderUnicodeCompact } from 'uqr';
import type { Settings } from './settings.js';

/** The quiet zone that the QR standard asks for, in modules. */
const BORDER = 4;
const CARD_CODE_SIZE = 400;

export interface Code {
  caption: string;
  text: string;
}

/** As the cameras of Android and iOS read it. WPA stands for WPA2 too. */
export function joinCode({ name, password }: Pick<Settings, 'name' | 'password'>): Code {
  const escaped = (text: string): string => text.replace(/[\\;,:"]/g, '\\$&');
  return { caption: `1. Join ${name}`, text: `WIFI:T:WPA;S:${escaped(name)};P:${escaped(password)};;` };
}

export function panelCode(url: string): Code {
  return { caption: `2. Open ${url}`, text: url };
}

/** The blocks are the light modules. With `colours` they are white on black, whatever the terminal's theme. */
export function drawCode({ text }: Code, colours: boolean): string {
  const drawn = renderUnicodeCompact(text, { border: BORDER });
  return colours ? drawn.replace(/.+/g, '\x1b[97;40m$&\x1b[0m') : drawn;
}

/** An SVG picture of the codes, one below the other. */
export function drawCard(codes: Code[]): string {
  const size = CARD_CODE_SIZE;
  const [width, step] = [1.5 * size, 1.25 * size];
  const parts = codes.map(({ caption, text }, index) => {
    const place = `x="${(width - size) / 2}" y="${index * step + 60}" width="${size}" height="${size}"`;
    const words = caption.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `<text x="${width / 2}" y="${index * step + 50}">${words}</text>
${renderSVG(text, { border: BORDER, ecc: 'M' }).replace('<svg ', `<svg ${place} `)}`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${codes.length * step}"
 font-family="sans-serif" font-size="22" text-anchor="middle" shape-rendering="crispEdges">
<rect width="100%" height="100%" fill="white"/>
${parts.join('\n')}
</svg>`;
}
