import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { INITIAL_VALUES, PARAMETERS } from '../../../src/dsp/parameters/table.js';
import { eventually, serve } from './served.js';

describe('status', () => {
  test('has the parameters by name, the audio state and advice from every part', async () => {
    const { ask, store, hints, midi } = await serve();
    hints.push('Try --input 2.');
    midi.troubles.push({ cause: 'other', detail: 'Pedal is busy.' });
    store.set({ cutoff: 640, bypass: 1 }, 'test');
    expect((await ask('/api/status')).json).toMatchObject({
      parameters: { cutoff: 640, q: 2, bypass: 1, 'lfo.rate': 2 },
      audio: { state: 'waiting', reason: 'No card.' },
      hints: [expect.stringContaining('Bypass is on'), 'Try --input 2.', 'Pedal is busy.'],
    });
  });

  test('keeps the fields that scripts rely on', async () => {
    const { ask } = await serve();
    const promised =
      'actions advice audio dropped hints inert lastMessage learning mappings meters midi next note osc parameters pitch preset presets redo setlist setlists sweep sweepMark trimming tuner undo';
    expect(Object.keys((await ask('/api/status')).json)).toEqual(expect.arrayContaining(promised.split(' ')));
  });
});

describe('setting parameters', () => {
  test('takes numbers, units, words and symbols', async () => {
    const { ask, store } = await serve();
    await ask('/api/parameters', { body: { cutoff: '1.2k', k: 1.5, sync: true, 'lfo.shape': 'Triangle' } });
    expect(store.values()).toMatchObject({ cutoff: 1200, q: 2, sync: 1, 'lfo.shape': 1 });
  });

  test('clamps a number out of range, and drops and counts one that is not finite', async () => {
    const { ask } = await serve();
    await ask('/api/parameters', { body: '{"cutoff": 90000, "k": 2, "level": 1e999}' });
    const { parameters, dropped } = (await ask('/api/status')).json;
    expect([parameters.cutoff, parameters.level, dropped]).toEqual([20_000, 0, 1]);
    expect(parameters.q).toBeCloseTo(40);
  });

  test.each([
    [{ q: 9, cutof: 500 }, 'Did you mean "cutoff"?'],
    [{ q: 9, cutoff: '90k' }, '20 to 20000 Hz'],
    [{ q: 9, cutoff: null }, 'text or a number'],
    [[1], 'JSON object'],
    ['q=9', 'JSON object'],
  ])('refuses %j whole, and says why', async (body, reason) => {
    const { ask, store } = await serve();
    const { status, json } = await ask('/api/parameters', { body });
    expect([status, json.error]).toEqual([400, expect.stringContaining(reason)]);
    expect(store.values()).toEqual(INITIAL_VALUES);
  });
});

describe('presets', () => {
  test('are saved, marked when edited, recalled and deleted', async () => {
    const { ask, store } = await serve();
    store.set({ cutoff: 333 }, 'test');
    const { number } = (await ask('/api/presets/save', { body: { name: '../Verse' } })).json;
    store.set({ cutoff: 444 }, 'test');
    expect((await ask('/api/status')).json.preset).toEqual({ name: '../Verse', number, edited: true });
    await ask('/api/presets/recall', { body: { name: number } });
    expect(store.get('cutoff')).toBe(333);
    expect((await ask('/api/presets/next', { body: '' })).json.number).toBeGreaterThan(100);
    expect((await ask('/api/presets/previous', { body: {} })).json.number).toBe(number);
    await ask('/api/presets/delete', { body: { name: '../Verse' } });
    expect((await ask('/api/status')).json.presets).not.toContainEqual(expect.objectContaining({ number }));
  });
});

describe('learning', () => {
  test('ends when the caller hangs up', async () => {
    const { ask, mapper } = await serve();
    const caller = new AbortController();
    const asked = ask('/api/learn', { body: { target: 'q', timeout: 600 }, signal: caller.signal });
    await eventually(() => expect(mapper.learning).toBe('q'));
    caller.abort();
    await expect(asked).rejects.toThrow();
    await eventually(() => expect(mapper.learning).toBeNull());
  });

  test('may take longer than a request is given to arrive', async () => {
    const { ask, mapper } = await serve({ patienceMs: 1000 });
    const { status } = await ask('/api/learn', { body: { target: 'q', timeout: 1.5 } });
    expect([status, mapper.learning]).toEqual([409, null]);
  });

  test('forgets nothing when the field is misspelt or missing', async () => {
    const { ask, mapper } = await serve();
    mapper.restore([{ from: 'cc 1', to: 'q' }]);
    expect((await ask('/api/forget', { body: { traget: 'mix' } })).json.error).toContain('"target"');
    expect((await ask('/api/forget', { body: {} })).status).toBe(400);
    expect(mapper.learned()).toHaveLength(1);
  });
});

test('a wrong route or method is named, and a GET never acts', async () => {
  const { ask, presets } = await serve();
  expect(await ask('/api/stauts')).toMatchObject({
    status: 404,
    text: expect.stringContaining('/api/status'),
  });
  expect(await ask('/api/presets/next')).toMatchObject({ status: 405, headers: { allow: 'POST' } });
  expect(presets.current).toBeUndefined();
});

test('no body makes a route fail or puts a parameter out of range', async () => {
  const { ask, store } = await serve();
  const paths = ['parameters', 'parameters', 'presets/recall', 'presets/save', 'presets/delete', 'forget'];
  const key = fc.constantFrom('name', 'target', '__proto__', 'k', 'omega', 'cutoff', 'lfo.shape', 'bypass');
  const body = fc.oneof(fc.string(), fc.dictionary(key, fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2 }));
  const property = fc.asyncProperty(fc.constantFrom(...paths), body, async (path, fields) => {
    expect([200, 400]).toContain((await ask(`/api/${path}`, { body: fields })).status);
    expect(
      PARAMETERS.filter(({ name, min, max }) => !(store.get(name) >= min && store.get(name) <= max)),
    ).toEqual([]);
  });
  await fc.assert(property, { seed: 6, numRuns: 300 });
});
