import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { UsageError } from '../../../src/base/errors.js';
import { loadConfig } from '../../../src/daemon/config/index.js';
import { parseConfig } from '../../../src/daemon/config/parse.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';

const CLEAN = readFileSync('test/fixtures/config/version-1.toml', 'utf8');
const EXPECTED = {
  audio: {
    device: 'Café USB',
    inputDevice: 'Rocksmith',
    outputDevice: 'Headphones',
    rate: 44_100,
    frames: 64,
    periods: 3,
    input: 2,
  },
  parameters: { cutoff: 1200, mix: 0.5, level: -6, bypass: 1, 'env.depth': 2 },
  presets: [{ name: 'Bühne – 1', description: 'Dark', values: { q: 2, 'lfo.shape': 4 } }],
  mappings: [{ from: 'cc 11', to: 'cutoff', range: [350, 2200] }],
  midi: { channel: 10 },
  osc: { port: 8001 },
  http: { port: 8081 },
  network: { lan: true, allow: ['192.168.1.0/24'] },
  log: { level: 'debug' },
  stateDir: '/var/lib/pedal',
};

const load = (content: string | Buffer) => loadConfig(scratchFile('sallen.toml', content));

function problemsOf(...lines: string[]): string[] {
  try {
    parseConfig('my.toml', Buffer.from(lines.join('\r\n')));
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError);
    return (error as Error).message.split('\n').filter((line) => line.startsWith('my.toml'));
  }
  return [];
}

afterEach(() => vi.unstubAllEnvs());

describe('a file as people save and type it', () => {
  it.each<[string, string | Buffer]>([
    ['nothing odd', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
    ['Windows-1252', Buffer.from(CLEAN.replace('–', '\x96'), 'latin1')],
    [
      'one line of Windows-1252 in UTF-8',
      Buffer.concat([Buffer.from(CLEAN), Buffer.from('# café', 'latin1')]),
    ],
    ['decomposed accents', CLEAN.normalize('NFD')],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['upper-case keys', CLEAN.replace(/^[^=\n]+/gm, (key) => key.toUpperCase())],
    ['upper-case words', CLEAN.replace(/true|"(debug|square|cutoff|cc 11)"/g, (word) => word.toUpperCase())],
    ['other spellings of keys', CLEAN.replace('input-device', 'input_device').replace('output-d', 'outputD')],
    ['curly quotes', CLEAN.replace(/"(.*?)"/g, '“$1”')],
    ['no-break spaces', CLEAN.replaceAll(' = ', '\u00a0=\u00a0')],
    ['no quotes', CLEAN.replace(/= "(.*)"/g, '= $1 # bare')],
    ['no quotes in lists', CLEAN.replace('[350, 2200]', '[350 Hz, 2.2k,] # bare').replace(/"(192.*)"/, '$1')],
    ['numbers in quotes', CLEAN.replace(/= ([\d.-]+)$/gm, '= "$1"')],
    [
      'single brackets for a list of one',
      CLEAN.replace(/\[(\[\w+\])\]/g, '$1').replace(/\[("192.*")\]/, '$1'),
    ],
    [
      'units and decimal commas',
      CLEAN.replace('1200', '1,2k')
        .replace('44100', '44.1 kHz')
        .replace('0.5', '50%')
        .replace('-6', '-6dB')
        .replace('1.5', '1,5')
        .replaceAll('true', 'on'),
    ],
  ])('with %s gives the settings that were meant', (_, content) => {
    expect(load(content)).toMatchObject(EXPECTED);
  });

  it('makes one list of headers in different letter case, in their order', () => {
    const text = ['map', 'Map', 'map'].map((name, cc) => `[[${name}]]\nfrom = "cc ${cc}"\nto = "q"\n`);
    expect(load(text.join('')).mappings.map(({ from }) => from)).toEqual(['cc 0', 'cc 1', 'cc 2']);
  });

  it('reads bare values inside an inline table and a bare value with a comma', () => {
    const config = load('parameters = { cutoff = 1.2k, mix = 0,5, level = -6 dB }\naudio.device = hw:1,0');
    expect(config.parameters).toEqual({ cutoff: 1200, mix: 0.5, level: -6 });
    expect(config.audio.device).toBe('hw:1,0');
  });
});

describe('a file with mistakes', () => {
  it('is refused if a key is endlessly deep, and shows fewer problems if it is huge', () => {
    const read = (text: string) => () => parseConfig('f', Buffer.from(`[parameters]\n${text}`));
    expect(read(`${'a.'.repeat(20_000)}a = 1`)).toThrow('over 32 levels deep');
    expect(read(`a = 1\nb = 1\nc = 1\n#${'-'.repeat(600_000)}`)).toThrow('1 more are not shown');
  });

  it('has its slips mended in each entry, but not within a long text', () => {
    const text = '[[preset]]\nname = b\nq = 2k';
    const toml = `[[preset]]\nname = a\ncutoff = 2k\n[[preset]]\nname = c\ndescription = """${'\n'}${text}"""`;
    expect(parseConfig('f', Buffer.from(toml)).preset).toMatchObject([
      { name: 'a', values: { cutoff: 2000 } },
      { name: 'c', description: text },
    ]);
  });

  it('has them all reported at once, each with its line', () => {
    const rows: [line: string, problem?: string][] = [
      ['lan = true', 'It belongs under [network].'],
      ['[Audio]'],
      ['fraems = 64', 'Did you mean "frames"?'],
      ['Rate = 4k', 'from 8000 to 192000 Hz'],
      ['device = "USB', 'lacks a closing quote'],
      ['input = 1'],
      ['INPUT = 2', 'input is given twice'],
      ['[parameters]'],
      ['env.dept = 3', 'Did you mean "env.depth"?'],
      ['lfo.rate = 1,200', 'Write 1.2 or 1200'],
      ['q = 3'],
      ['q = 4', 'repeats a key'],
      ['k = 1', 'k sets q a second time'],
      ['mix = nan', 'from 0 to 1'],
      ['[netwrok]', 'Did you mean "network"?'],
      ['[log', 'is not TOML'],
      ['level = "info"'],
      ['[[map]]'],
      ['from = "cc 1"'],
      ['to = "q"'],
      ['[[map]]', 'from is missing'],
      ['to = "cutof"', 'Did you mean "cutoff"?'],
      ['[[preset]]', 'needs a name'],
      ['level = 20', 'from -60 to 12 dB'],
      ['[network]'],
      ['allow = ['],
      ['  "10.0.0.0/8",'],
      ['  "home",', 'must be an address or a range'],
      [']'],
    ];
    const expected = rows.flatMap(([, problem], index) =>
      problem ? [[`my.toml:${index + 1}`, expect.stringContaining(problem)]] : [],
    );
    expect(problemsOf(...rows.map(([line]) => line)).map((each) => [each.split(': ')[0], each])).toEqual(
      expected,
    );
  });

  it.each([
    [
      /^my.toml:4: A preset above is already called "A B"/,
      '[[preset]]\nname = "a-b"\n[[preset]]\nname = "A B"',
    ],
    [
      /^my.toml:6: "a" above is already number 12/,
      '[[preset]]\nname = "a"\nnumber = 12\n[[preset]]\nname = "b"\nnumber = "12"',
    ],
    [/^my.toml:3: number must be .*1 to 16384/, '[[preset]]\nname = "a"\nnumber = 0'],
    [/^my.toml:2: .*version 2 configuration.*Update sallen/, '\nversion = 2\n[effects]'],
    [/^my.toml:3: .*"name". It belongs under \[\[preset]]/, '[parameters]\n#[[preset]]\nname = "dark"'],
    [/^my.toml:3: .*"from". It belongs under \[\[map]]/, '[parameters]\n#[[map]]\nfrom = "cc 11"'],
    [/^my.toml:2: .*"to" in midi. It belongs under \[\[map]]/, '[midi]\nto = "q"'],
    [/^my.toml:3: .*"lan". It belongs under \[network]/, '[[preset]]\nname = "a"\nlan = on'],
    [/^my.toml:3: .*Did you mean "description"/, '[[preset]]\nname = "a"\ndescripton = "b"'],
    [/^my.toml:2: .*Did you mean "lfo.rate"/, '[parameters]\nrate = 2'],
    [/^my.toml:2: .*is not TOML/, '[midi]\ninputs = [FCB1010,2i2]'],
    [/^my.toml:1: audio must be a table/, 'audio = "USB"'],
    [/^my.toml:4: .*opens on line 2/, '[network]\nallow = [\n"10.0.0.1"\n[log]'],
    [/^my.toml:2: .*is not TOML/, '[network]\nallow = [\n\n'],
    [/^my.toml:2: .*is not TOML/, '[audio]\ndevice = USB rate = 48000'],
    [/^my.toml is not plain text/, 'RIFF\x10\0\0\0WAVE'],
  ])('is answered with %s', (problem, text) => {
    expect(problemsOf(text)).toEqual([expect.stringMatching(problem)]);
  });

  it('never gives anything but settings or a usage error, however it is mangled', () => {
    const scrap = fc.constantFrom(
      '',
      '"',
      "'",
      '"""',
      '[',
      ']',
      '{',
      '}',
      '=',
      ',',
      '.',
      '\n',
      '#',
      '\\',
      '“',
      '__proto__',
    );
    const edits = fc.array(fc.tuple(fc.nat(CLEAN.length), fc.nat(6), scrap), { minLength: 1, maxLength: 4 });
    const mangled = fc.property(edits, (changes) => {
      const text = changes.reduce(
        (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
        CLEAN,
      );
      for (const problem of problemsOf(text)) expect(problem).toMatch(/^my.toml:\d+: (?!.*Invalid input)/);
    });
    fc.assert(mangled, { seed: 1, numRuns: 300 });
  });
});

describe('finding the file', () => {
  it("looks in the user's configuration folder", () => {
    const home = scratchDir();
    mkdirSync(join(home, 'sallen'));
    writeFileSync(join(home, 'sallen/sallen.toml'), 'http.port = 1234');
    vi.stubEnv('XDG_CONFIG_HOME', home);
    expect(loadConfig()).toMatchObject({ path: join(home, 'sallen/sallen.toml'), http: { port: 1234 } });
  });

  it('refuses a named file that is not there', () => {
    expect(() => loadConfig('absent.toml')).toThrow(/absent\.toml: there is no such file/);
  });

  it('takes a relative state folder from where the file is', () => {
    const { path, stateDir } = load('state.dir = "kept"');
    expect(stateDir).toBe(join(dirname(path!), 'kept'));
  });
});
