/** Text as editors on any system save it. */

import { isUtf8 } from 'node:buffer';

const LINE_END = /\r{0,8}\n|\r/;

function utf16Of([first, second]: Uint8Array): string | undefined {
  // TOML starts with an ASCII character, so the zero half of it gives away UTF-16 that has no mark.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

/** Each line is judged alone, since one may have been pasted in from a file in the other encoding. */
function decodeLine(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  // Unless it streams, Node's decoder takes Windows-1252 for Latin-1, which has no curly quotes or dashes.
  return isUtf8(bytes) ? bytes.toString() : new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Returns the lines, without byte-order marks or line ends. */
export function decodeLines(bytes: Uint8Array): string[] {
  const utf16 = utf16Of(bytes);
  const lines = utf16
    ? new TextDecoder(utf16).decode(bytes).split(LINE_END)
    : Buffer.from(bytes)
        .toString('latin1')
        .replace(/^\xef\xbb\xbf/, '')
        .split(LINE_END)
        .map(decodeLine);
  return lines.map((line) => line.replaceAll('\ufeff', '').normalize('NFC'));
}
