// The panel's calls, against faults that need no browser.

import { afterEach, expect, it, vi } from 'vitest';
import { connection, perform } from '../../../src/panel/link/api.js';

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
