/** Text as editors on any system save it. */

import { isUtf8 } from 'node:buffer';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // TOML starts with an ASCII character, so the zero half of it gives away UTF-16 that has no mark.
  if (first > 0 && second === 0) return 'utf-16le';
  if (first === 0 && second > 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/** Returns the lines, without byte-order marks or line ends. */
export function decodeLines(bytes: Uint8Array): string[] {
  const decoder = new TextDecoder(encodingOf(bytes));
  // Unless it streams, Node's decoder takes Windows-1252 for Latin-1, which has no curly quotes or dashes.
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  return text
    .replaceAll('\ufeff', '')
    .normalize('NFC')
    .split(/\r*\n|\r/);
}
