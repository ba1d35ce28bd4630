import { expect, test } from 'vitest';
import { chooseRadio, type RadioHost, namesInScan, type Radio } from '../../src/hotspot/radio.js';
import { worthTrying } from '../../src/hotspot/way-back.js';

const PC: RadioHost = { hasCountry: false, isPi: false, hasSupplicant: true };
const FRESH_PI: RadioHost = { ...PC, isPi: true };
const WLAN: Radio = { device: 'wlan0', state: 30, canBeHotspot: true };
const BLOCKED: Partial<Radio> = { state: 20, blockedBy: 'software' };

test.each<[string, Partial<Radio>, RadioHost, string]>([
  ['a fresh Pi', BLOCKED, FRESH_PI, 'raspi-config nonint do_wifi_country'],
  ['a Pi that has its country', BLOCKED, { ...FRESH_PI, hasCountry: true }, 'nmcli radio wifi on'],
  ['flight mode', BLOCKED, PC, 'nmcli radio wifi on'],
  ['a hardware switch', { state: 20, blockedBy: 'hardware' }, FRESH_PI, 'a switch or key'],
  ['an unmanaged radio', { state: 10 }, PC, 'wlan0 managed yes'],
  ['a missing supplicant', { state: 20 }, { ...PC, hasSupplicant: false }, 'apt install wpasupplicant'],
  ['a radio that is still starting', { state: 20 }, PC, 'not ready'],
  ['a radio that can only join', { canBeHotspot: false }, PC, 'AP mode'],
])('%s gets its own remedy', (_, radio, host, remedy) => {
  expect(() => chooseRadio([{ ...WLAN, ...radio }], host)).toThrow(remedy);
});

test('the first radio that will do is chosen, unless one is named', () => {
  const radios = [
    { ...WLAN, canBeHotspot: false },
    ...['wlan1', 'wlan2'].map((device) => ({ ...WLAN, device })),
  ];
  expect(chooseRadio(radios, PC).device).toBe('wlan1');
  expect(chooseRadio(radios, PC, 'wlan2').device).toBe('wlan2');
  expect(() => chooseRadio(radios, PC, 'eth0')).toThrow('only wlan0, wlan1, wlan2');
  expect(() => chooseRadio([], FRESH_PI)).toThrow(/no Wi-Fi radio.*disable-wifi/);
});

test("a scan's names are read with their accents, spaces and backslashes", () => {
  const printed = ['Caf\\xc3\\xa9', '', '\\x20a b\\x5cx41'].map(
    (name) => `BSS 02:00:00:00:02:00(on wlan0)\n\tfreq: 2412.0\n\tSSID: ${name}\n`,
  );
  expect(namesInScan(printed.join(''))).toEqual(['Café', ' a b\\x41']);
});

test('the hotspot is left only for a network that was seen, or that a scan cannot show', () => {
  const known = ['hidden', 'home', 'studio'].map((name) => ({ uuid: name, name, hidden: name === 'hidden' }));
  const tried = (inReach?: string[]) => worthTrying(known, inReach).map(({ name }) => name);
  expect(tried(['venue', 'studio'])).toEqual(['studio', 'hidden']);
  expect(tried(undefined)).toEqual(['hidden', 'home', 'studio']);
  expect(worthTrying(known.slice(1), ['venue'])).toEqual([]);
});
