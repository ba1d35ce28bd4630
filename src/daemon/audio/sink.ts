/** Under PipeWire, an output named sallen that other programs can play into. The stream takes its monitor. */

import { type ChildProcess, spawn } from 'node:child_process';
import type { Log } from '../../base/log.js';
import { isOurs, OWNER, SINK_NAME } from './device/pipewire-devices.js';
import type { GraphNode } from './device/pipewire-graph.js';
import { isPipeWireListening, usesPipeWire } from './device/servers.js';

/** A pw-cli that fails at once is not started for ever. */
const MOST_QUICK_ENDS = 5;
const QUICK_END_MS = 1000;
const MEDIA_CLASS = 'Audio/Sink';

/** With the lowest priority, the desktop does not make it the default output while there is another. */
const PROPERTIES = [
  `factory.name=support.null-audio-sink media.class=${MEDIA_CLASS}`,
  `node.name=${SINK_NAME} node.description="${SINK_NAME} filter" ${OWNER}=${process.pid}`,
  'node.virtual=true priority.session=0 priority.driver=0 monitor.channel-volumes=true audio.position=[FL FR]',
  'adapter.auto-port-config={ mode=dsp monitor=true position=preserve }',
].join(' ');

/** The node belongs to a pw-cli that reads from this process, and so goes with it, however that ends. Main thread. */
export class Sink {
  private readonly isPossible = usesPipeWire();
  private holder: ChildProcess | undefined;
  private quickEnds = 0;

  constructor(private readonly log: Log) {}

  get isOffered(): boolean {
    return this.isPossible && this.quickEnds < MOST_QUICK_ENDS;
  }

  /** Call it often. It makes the sink whenever there is a server and no sink. */
  keep(): void {
    if (this.holder || !this.isOffered || !isPipeWireListening()) return;
    const startedMs = performance.now();
    // In a group of its own, so that Ctrl-C does not take it from under the fade-out.
    const holder = spawn('pw-cli', { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
    this.holder = holder.on('error', () => undefined);
    holder.on('close', () => {
      this.holder = undefined;
      this.quickEnds = performance.now() - startedMs < QUICK_END_MS ? this.quickEnds + 1 : 0;
      if (!this.isOffered)
        this.log.warn('Programs cannot play into sallen, because pw-cli does not run. Install pipewire-bin.');
    });
    holder.stdin?.on('error', () => undefined).write(`create-node adapter { ${PROPERTIES} }\n`);
  }

  /** A sink that has come into being shows that pw-cli runs, however soon PipeWire dies after that. */
  noteGraph(nodes: GraphNode[]): void {
    const isThere = nodes.some((node) => isOurs(node) && node.properties['media.class'] === MEDIA_CLASS);
    if (isThere) this.quickEnds = 0;
  }

  close(): void {
    this.holder?.kill();
  }
}
