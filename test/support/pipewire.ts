import { start, run } from './process.js';
import { scratchDir } from './scratch.js';
import { until } from './until.js';

const NODES = {
  sink: 'media.class=Audio/Sink priority.driver=30000 factory.name=support.null-audio-sink',
  // On a timer of its own (live), the generator stalls the graph for any client.
  source: `media.class=Audio/Source node.driver=false node.param.Props={ live=false }
    factory.name=audiotestsrc library.name=audiotestsrc/libspa-audiotestsrc`,
};
const VIRTUAL_SOURCE = `factory.name=support.null-audio-sink object.linger=true
  priority.driver=20001 audio.position=[MONO] adapter.auto-port-config={ mode=dsp monitor=true position=preserve }`;
const FORMAT = '{ mediaType=audio mediaSubtype=raw format=F32P rate=48000 channels=2 position=[FL FR] }';

/** A real PipeWire in a folder of its own, with one card that is a tone generator and a null sink. */
export function privatePipeWire() {
  const env = { XDG_RUNTIME_DIR: scratchDir(), JACK_DEFAULT_SERVER: undefined, DISABLE_RTKIT: '1' };
  let server: ReturnType<typeof start>;

  const ask = async (...words: string[]) => (await run('pw-cli', words, env)).status === 0;

  async function add(side: keyof typeof NODES, name: string, properties: string) {
    const all = `node.name=${name} ${NODES[side]} audio.position=[FL FR] object.linger=true ${properties}`;
    await until(() => ask('create-node', 'adapter', `{ ${all} }`));
    // A session manager would do this: it gives the node a port for each channel.
    const ports = `direction=${side === 'sink' ? 'Input' : 'Output'} mode=dsp monitor=true`;
    await ask('set-param', name, 'PortConfig', `{ ${ports} format=${FORMAT} }`);
  }

  /** The card's nodes are named sink and source, after `prefix`. */
  async function plug(prefix = '', properties = 'node.description="Pedal Card (2nd Gen)"') {
    for (const side of ['sink', 'source'] as const) await add(side, `${prefix}${side}`, properties);
  }

  return {
    env,
    plug,
    link: (from: string, to: string) =>
      until(async () => (await run('pw-link', [from, to], env)).status === 0),
    async start(...card: Parameters<typeof plug>) {
      server = start('pipewire', [], env);
      await plug(...card);
    },
    /** What is played into its port input_MONO comes out of capture_MONO. */
    addVirtualSource: (name: string, mediaClass: string) =>
      ask('create-node', 'adapter', `{ node.name=${name} media.class=${mediaClass} ${VIRTUAL_SOURCE} }`),
    unplug: () => Promise.all(Object.keys(NODES).map((name) => ask('destroy', name))),
    forceRate: (rate: number) =>
      run('pw-metadata', ['-n', 'settings', '0', 'clock.force-rate', `${rate}`], env),
    kill: () => server.stop('SIGKILL'),
    links: async () => (await run('pw-link', ['--links'], env)).stdout,
  };
}
