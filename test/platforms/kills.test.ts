import { expect, it } from 'vitest';
import { startDaemon, type Daemon } from '../support/daemon.js';
import { scratchDir } from '../support/scratch.js';

const KILLS = 200;

function call({ httpPort }: Daemon, route: string, fields?: object): Promise<Response> {
  return fetch(
    `http://127.0.0.1:${httpPort}/api/${route}`,
    fields && { method: 'POST', body: JSON.stringify(fields) },
  );
}

async function stored(daemon: Daemon) {
  const { presets, setlists, mappings } = await daemon.status();
  return {
    presets: presets.filter(({ source }) => source === 'saved').map(({ name }) => name),
    songs: setlists.flatMap(({ songs }) => songs.map(({ name }) => name)),
    mappings: mappings.filter(({ source }) => source === 'learned').length,
  };
}

it(`loses nothing to ${KILLS} kills at the moment of confirmation`, async () => {
  const args = ['--state-dir', scratchDir()];
  let daemon = await startDaemon({ args });
  const empty = (await (await call(daemon, 'backup')).json()) as object;
  const nothing = await stored(daemon);
  let expected = nothing;
  const kill = async (route: string, fields: object, changes: Partial<typeof nothing>) => {
    const { status } = await call(daemon, route, fields);
    await daemon.stop('SIGKILL');
    daemon = await startDaemon({ args });
    expected = { ...expected, ...changes };
    expect([route, status, await stored(daemon)]).toEqual([route, 200, expected]);
  };

  for (let round = 0; round < KILLS / 10; round++) {
    const [name, to] = [`take ${round}`, `song ${round}`];
    const presets = [...expected.presets, to];
    await kill('presets/save', { name }, { presets: [...expected.presets, name] });
    await kill('presets/rename', { name, to }, { presets });
    await kill('setlists/save', { name: 'Friday', songs: presets }, { songs: presets });
    await kill('mappings/add', { from: `/fader/${round}`, to: 'mix' }, { mappings: round + 1 });
    const whole = expected;
    await kill(
      'presets/delete',
      { name: to },
      { presets: presets.slice(0, -1), songs: presets.slice(0, -1) },
    );
    await kill('undo', {}, whole);
    await kill('forget', { target: 'all' }, { mappings: 0 });
    await kill('undo', {}, whole);
    await kill('restore', empty, nothing);
    await kill('restore/undo', {}, whole);
  }
});
