// The panel's calls, against faults that need no browser.

import { afterEach, expect, it, vi } from 'vitest';
import { connection, get, NotOnDisk, perform, post } from '../../../src/panel/link/api.js';

afterEach(() => vi.unstubAllGlobals());

it('sends a command for the sound only while the connection is open', async () => {
  const fetch = vi.fn(() => Promise.resolve(Response.json({})));
  vi.stubGlobal('fetch', fetch);
  connection.value = 'lost';
  await expect(perform('tap')).rejects.toThrow('Nothing was done');
  connection.value = 'open';
  await perform('tap');
  expect(fetch).toHaveBeenCalledOnce();
});

it('says that a change which got no answer may have been made', async () => {
  vi.stubGlobal('fetch', () => Promise.reject(new TypeError('Failed to fetch')));
  await expect(post('presets/copy')).rejects.toThrow('may have been done');
  await expect(get('status')).rejects.toThrow('try again');
});

it('tells a change that only the disk refused from one that was not made', async () => {
  const failure = (status: number) => {
    vi.stubGlobal('fetch', () => Promise.resolve(Response.json({ error: 'No.' }, { status })));
    return post('setlists/save').catch((error: unknown) => error instanceof NotOnDisk);
  };
  expect([await failure(507), await failure(409)]).toEqual([true, false]);
});
