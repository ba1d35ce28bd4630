import { expect, test } from 'vitest';
import { problemsOf } from '../../src/hotspot/admission.js';

function problems(network: { lan: boolean; allow?: string[] }, listensOn?: string): string {
  const listening = { state: 'listening', port: 9000, peer: '0.0.0.0' } as const;
  const sockets = [{ ...listening, address: '0.0.0.0', port: 22 }];
  const pedal = listensOn ? [{ ...listening, address: listensOn }] : [];
  return problemsOf({ path: '/srv/bass.toml', network, http: { port: 9000 } }, [...sockets, ...pedal]).join(
    '\n',
  );
}

test('a pedal that listens everywhere is fine, also through --lan or on IPv6', () => {
  expect(problems({ lan: true }, '0.0.0.0')).toBe('');
  expect(problems({ lan: false }, '0000:0000:0000:0000:0000:0000:0000:0000')).toBe('');
  expect(problems({ lan: true, allow: ['10.42.77.0/24'] }, '0.0.0.0')).toBe('');
});

test('a closed pedal is told apart from one that needs a restart, and from none', () => {
  expect(problems({ lan: false }, '127.0.0.1')).toContain('Set lan = true under [network] in /srv/bass.toml');
  expect(problems({ lan: true }, '127.0.0.1')).toContain('To apply that, restart');
  expect(problems({ lan: true })).toMatch(/^No pedal is running on port 9000[^\n]*$/);
  expect(problems({ lan: false })).toMatch(/No pedal.*\n.*lan = true/);
});

test('an allow list that shuts out all or part of the hotspot is named, with the range to add', () => {
  expect(problems({ lan: true, allow: ['192.168.1.0/24'] }, '0.0.0.0')).toMatch(/out all .*"10.42.77.0\/24"/);
  expect(problems({ lan: true, allow: ['10.42.77.0/25'] }, '0.0.0.0')).toContain('out some');
  expect(problems({ lan: false, allow: [] }, '127.0.0.1')).toMatch(/lan = true.*\n.*out all/);
});
