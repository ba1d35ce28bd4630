/** What to say about a file that cannot be read, with a command that makes one that can. */

import { parse } from 'node:path';
import { UsageError } from '../../base/errors.js';

/* eslint-disable no-control-regex -- these match the first bytes of a file */
const SIGNATURES: [RegExp, string][] = [
  [/^fLaC/, 'a FLAC'],
  [/^OggS/, 'an Ogg'],
  [/^FORM....AIF[FC]/s, 'an AIFF'],
  [/^....ftyp/s, 'an MP4 (M4A)'],
  [/^caff/, 'a CAF'],
  [/^riff\x2e\x91/, 'a Wave64'],
  [/^wvpk/, 'a WavPack'],
  [/^\.snd/, 'an AU'],
  [/^\x1a\x45\xdf\xa3/, 'a WebM or Matroska'],
  [/^\x30\x26\xb2\x75/, 'a WMA'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'an AAC'],
  [/^ID3|^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/, 'an MP3'],
];
/* eslint-enable no-control-regex */

function shellWord(path: string): string {
  return /^[\w./+-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`;
}

export function nameOf(path: string): string {
  return path === '-' ? 'Standard input' : path;
}

/** `options` are ffmpeg's, for the output. */
export function unsupported(path: string, problem: string, options = '-c:a pcm_f32le'): UsageError {
  const { name, ext } = parse(path === '-' ? 'converted' : path);
  const converted = shellWord(`${name}${ext.toLowerCase() === '.wav' ? '-converted' : ''}.wav`);
  const command = `ffmpeg -i ${shellWord(path)} ${options} ${converted}`;
  return new UsageError(`${nameOf(path)} ${problem}. Convert it with: ${command}`);
}

export function damaged(path: string, problem: string): UsageError {
  return new UsageError(`${nameOf(path)} is a damaged WAV file: ${problem}. Copy or export it again.`);
}

/** `start` is the first bytes of the file. */
export function notWav(path: string, start: Buffer): UsageError {
  if (start.length === 0) return new UsageError(`${nameOf(path)} is empty. Give a WAV file.`);
  const text = start.toString('latin1');
  const kind = SIGNATURES.find(([signature]) => signature.test(text))?.[1];
  return unsupported(path, kind ? `is ${kind} file, not a WAV file` : 'is not a WAV file');
}
