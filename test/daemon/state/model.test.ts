/** Two phones do anything in any order, and the power fails in between. A plain model says what must be stored. */

import { cpSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Failure } from '../../../src/base/errors.js';
import { checkExpected } from '../../../src/control/presets/expected.js';
import { revisionOf } from '../../../src/control/presets/setlists.js';
import { ROUTES } from '../../../src/control/web/routes/index.js';
import { loadConfig } from '../../../src/daemon/config/index.js';
import { scratchDir, scratchFile } from '../../support/scratch.js';
import { storedPedal } from '../../support/stored-pedal.js';

/** Each preset's q, each list's songs, and the preset that each control recalls. */
interface Stored {
  presets: Record<string, number>;
  lists: Record<string, string[]>;
  mappings: Record<string, string>;
}

interface Model {
  now: Stored;
  undo: Stored[];
  redo: Stored[];
}

const [name, list, phone] = [
  fc.constantFrom('a', 'b', 'c'),
  fc.constantFrom('Friday', 'Sunday'),
  fc.constantFrom(0, 1),
];
const way = fc.constantFrom('undo' as const, 'redo' as const);
const act = <T extends string, Fields>(
  kind: T,
  weight: number,
  fields: { [K in keyof Fields]: fc.Arbitrary<Fields[K]> },
) => ({
  weight,
  arbitrary: fc.record(fields).map((given) => ({ kind, ...(given as Fields) })),
});
const command = fc.oneof(
  act('save', 6, { name, phone, q: fc.integer({ min: 1, max: 40 }) }),
  act('rename', 2, { name, to: name }),
  act('delete', 2, { name }),
  act('edit list', 5, {
    list,
    phone,
    songs: fc.array(fc.oneof(name, fc.constant('growl')), { maxLength: 5 }),
  }),
  act('rename list', 1, { list, to: list }),
  act('delete list', 1, { list }),
  act('map', 2, { name, from: fc.constantFrom('cc 20', 'cc 21') }),
  act('forget', 1, {}),
  act('use', 2, { list }),
  act('next', 3, {}),
  act('look', 6, { phone }),
  act('history', 7, { way }),
  act('backup', 1, {}),
  act('restore', 1, {}),
  act('go', 2, { way }),
  act('power cut', 2, {}),
);

const mapValues = <T>(record: Record<string, T>, change: (value: T) => T) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
const moveKey = <T>(record: Record<string, T>, from: string, to?: string) =>
  Object.fromEntries(
    Object.entries(record).flatMap(([key, value]) =>
      key !== from ? [[key, value]] : to ? [[to, value]] : [],
    ),
  );

it('loses nothing that was confirmed, and undo then redo changes nothing', async () => {
  const config = loadConfig(scratchFile('sallen.toml', ''));
  const done = new Set<string>();
  const property = fc.asyncProperty(
    fc.array(command, { minLength: 30, maxLength: 90, size: 'max' }),
    async (commands) => {
      let pedal = await storedPedal(config, scratchDir());
      let model: Model = { now: { presets: {}, lists: {}, mappings: {} }, undo: [], redo: [] };
      const piles = { undo: [] as Model[], redo: [] as Model[] };
      let backup = { file: pedal.file(), now: model.now };
      const look = () => ({
        sound: pedal.presets.sound.id,
        lists: model.now.lists,
        revisions: Object.fromEntries(
          pedal.presets.shelf.setLists.map((each) => [each.name, revisionOf(each)]),
        ),
      });
      const views = [look(), look()];

      /** Resolves to the answer, or to undefined for a refusal. */
      const post = async (route: string, fields: Record<string, unknown> = {}, seen = {}) => {
        const call = {
          fields,
          expect: seen,
          body: backup.file,
          query: new URLSearchParams(),
          caller: { trusted: true },
        };
        try {
          checkExpected(pedal.presets, { expect: seen, name: fields.name });
          const services = { pedal, backups: pedal.backups };
          const answer = await pedal.disk.confirm(() =>
            ROUTES[`POST /api/${route}`].answer(services as never, call as never),
          );
          return (done.add(route), answer as Record<string, string>);
        } catch (error) {
          if (error instanceof Failure) return undefined;
          throw error;
        }
      };
      const change = async (isPossible: boolean, answer: Promise<unknown>, changes: Partial<Stored>) => {
        expect((await answer) !== undefined).toBe(isPossible);
        if (isPossible)
          model = { now: { ...model.now, ...changes }, undo: [...model.undo, model.now], redo: [] };
      };

      try {
        for (const step of commands) {
          const { presets, lists, mappings } = model.now;
          if (step.kind === 'save') {
            pedal.store.set({ q: step.q }, 'web:api');
            const { sound } = views[step.phone];
            await change(
              sound === pedal.presets.sound.id,
              post('presets/save', { name: step.name }, { sound }),
              {
                presets: { ...presets, [step.name]: step.q },
              },
            );
          } else if (step.kind === 'rename') {
            const { name, to } = step;
            const follow = (each: string) => (each === name ? to : each);
            await change(
              name in presets && (to === name || !(to in presets)),
              post('presets/rename', { name, to }),
              {
                presets: moveKey(presets, name, to),
                lists: mapValues(lists, (songs) => songs.map(follow)),
                mappings: mapValues(mappings, follow),
              },
            );
          } else if (step.kind === 'delete') {
            await change(step.name in presets, post('presets/delete', { name: step.name }), {
              presets: moveKey(presets, step.name),
              lists: mapValues(lists, (songs) => songs.filter((song) => song !== step.name)),
            });
          } else if (step.kind === 'edit list') {
            const { list: name, phone } = step;
            const songs = step.songs.filter((song) => song === 'growl' || song in presets);
            const isFresh = JSON.stringify(views[phone].lists[name]) === JSON.stringify(lists[name]);
            const revision = views[phone].revisions[name] ?? null;
            await change(isFresh, post('setlists/save', { name, songs }, { revision }), {
              lists: { ...lists, [name]: songs },
            });
          } else if (step.kind === 'rename list') {
            const { list: name, to } = step;
            await change(
              name in lists && (to === name || !(to in lists)),
              post('setlists/rename', { name, to }),
              {
                lists: moveKey(lists, name, to),
              },
            );
          } else if (step.kind === 'delete list') {
            await change(step.list in lists, post('setlists/delete', { name: step.list }), {
              lists: moveKey(lists, step.list),
            });
          } else if (step.kind === 'map' && !(step.from in mappings)) {
            await change(
              step.name in presets,
              post('mappings/add', { from: step.from, to: `preset:${step.name}` }),
              {
                mappings: { ...mappings, [step.from]: step.name },
              },
            );
          } else if (step.kind === 'forget' && Object.keys(mappings).length > 0) {
            await change(true, post('forget', { target: 'all' }), { mappings: {} });
          } else if (step.kind === 'use') await post('setlists/use', { name: step.list });
          else if (step.kind === 'next') await post('presets/next');
          else if (step.kind === 'look') views[step.phone] = look();
          else if (step.kind === 'history') {
            const [{ way }, before] = [step, pedal.seen()];
            const back = way === 'undo' ? 'redo' : 'undo';
            const go = (to: typeof way) =>
              post(to, {}, { [to]: pedal.presets.history.next(to)?.label ?? null });
            const [label] = Object.values((await go(way)) ?? {});
            if (label === undefined) expect(model[way]).toEqual([]);
            else {
              await go(back);
              expect(pedal.seen()).toEqual(before);
              await go(way);
              if (!/^(the change|leaving|recalling)/.test(label))
                model = {
                  ...model,
                  now: model[way].at(-1)!,
                  [way]: model[way].slice(0, -1),
                  [back]: [...model[back], model.now],
                };
            }
          } else if (step.kind === 'backup') backup = { file: pedal.file(), now: model.now };
          else if (step.kind === 'restore') {
            expect(await post('restore')).toBeDefined();
            piles.undo.push(model);
            model = { now: backup.now, undo: [], redo: [] };
          } else if (step.kind === 'go') {
            const earlier = piles[step.way].pop();
            expect((await post(`restore/${step.way}`)) !== undefined).toBe(earlier !== undefined);
            if (earlier) piles[step.way === 'undo' ? 'redo' : 'undo'].push(model);
            model = earlier ?? model;
          } else if (step.kind === 'power cut') {
            const [{ dir, state }, left] = [pedal, scratchDir()];
            cpSync(dir, left, { recursive: true });
            await state.close();
            pedal = await storedPedal(config, left);
            expect(pedal.warnings).toEqual([]);
          }
          expect({
            presets: Object.fromEntries(pedal.presets.saved().map(({ name, values }) => [name, values.q])),
            lists: Object.fromEntries(pedal.presets.shelf.setLists.map(({ name, songs }) => [name, songs])),
            mappings: Object.fromEntries(
              pedal.mapper.learned().map(({ from, to }) => [from, to.replace('preset:', '')]),
            ),
          }).toEqual(model.now);
        }
      } finally {
        await pedal.state.close();
      }
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 23),
    numRuns: Number(process.env.RUNS ?? 15),
  });
  expect([...done]).toEqual(expect.arrayContaining(['redo', 'forget', 'presets/rename', 'restore/redo']));
});
