import { start, run } from './process.js';
import { scratchDir } from './scratch.js';
import { until } from './until.js';

const NODES = {
  sink: 'media.class=Audio/Sink priority.driver=30000 factory.name=support.null-audio-sink',
  // On a timer of its own (live), the generator stalls the graph for any client.
  source: `media.class=Audio/Source node.driver=false node.param.Props={ live=false }
    factory.name=audiotestsrc library.name=audiotestsrc/libspa-audiotestsrc`,
};
const VIRTUAL_SOURCE = 'factory.name=support.null-audio-sink priority.driver=20001';
/** In PipeWire 1.4 only a driver marks its ports as physical, so a node that stands for a card says it itself. */
const HARDWARE = 'port.physical=true';

type Direction = 'Input' | 'Output';

/** A real PipeWire in a folder of its own, with one card that is a tone generator and a null sink. */
export function privatePipeWire() {
  const env = { XDG_RUNTIME_DIR: scratchDir(), JACK_DEFAULT_SERVER: undefined, DISABLE_RTKIT: '1' };
  let server: ReturnType<typeof start>;

  const ask = async (...words: string[]) => (await run('pw-cli', words, env)).status === 0;

  /** A session manager would do this: it gives the node a port for each channel. */
  function givePorts(name: string, direction: Direction, positions: string[]) {
    const channels = `channels=${positions.length} position=[${positions.join(' ')}]`;
    const format = `{ mediaType=audio mediaSubtype=raw format=F32P rate=48000 ${channels} }`;
    return ask(
      'set-param',
      name,
      'PortConfig',
      `{ direction=${direction} mode=dsp monitor=true format=${format} }`,
    );
  }

  async function add(name: string, direction: Direction, positions: string[], properties: string) {
    const all = `node.name=${name} audio.position=[${positions.join(' ')}] object.linger=true ${properties}`;
    await until(() => ask('create-node', 'adapter', `{ ${all} }`));
    await givePorts(name, direction, positions);
  }

  async function tryLink(from: string, to: string) {
    // Under PipeWire 1.4, the daemon's sink waits for a session manager too.
    if ((await run('pw-link', ['--input'], env)).stdout.includes('sallen:playback_1'))
      await givePorts('sallen', 'Input', ['FL', 'FR']);
    return (await run('pw-link', [from, to], env)).status === 0;
  }

  /** The card's nodes are named sink and source, after `prefix`. */
  async function plug(prefix = '', properties = 'node.description="Pedal Card (2nd Gen)"') {
    await add(`${prefix}sink`, 'Input', ['FL', 'FR'], `${NODES.sink} ${HARDWARE} ${properties}`);
    await add(`${prefix}source`, 'Output', ['FL', 'FR'], `${NODES.source} ${HARDWARE} ${properties}`);
  }

  return {
    env,
    plug,
    link: (from: string, to: string) => until(() => tryLink(from, to)),
    async start(...card: Parameters<typeof plug>) {
      server = start('pipewire', [], env);
      await plug(...card);
    },
    /** What is played into its port input_MONO comes out of capture_MONO. */
    addVirtualSource: (name: string, mediaClass = 'Audio/Source/Virtual') =>
      add(name, 'Input', ['MONO'], `media.class=${mediaClass} ${VIRTUAL_SOURCE}`),
    unplug: (prefix = '') => Promise.all(Object.keys(NODES).map((name) => ask('destroy', prefix + name))),
    forceRate: (rate: number) =>
      run('pw-metadata', ['-n', 'settings', '0', 'clock.force-rate', `${rate}`], env),
    kill: () => server.stop('SIGKILL'),
    links: async () => (await run('pw-link', ['--links'], env)).stdout,
  };
}
