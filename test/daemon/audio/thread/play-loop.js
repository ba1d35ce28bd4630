// Runs the audio thread's loop on a JACK server, while another thread floods it with targets, and prints what it saw.
// usage: node play-loop.js engine | allocating | flood
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { closeStream, openStream } from '../../../../dist/daemon/audio/device/stream.js';
import { collectGarbage } from '../../../../dist/daemon/audio/thread/heap.js';
import { COUNTER, createShared, SIGNAL, TargetWriter } from '../../../../dist/daemon/audio/thread/shared.js';
import { loadNative } from '../../../../dist/daemon/native.js';
import { Processor } from '../../../../dist/dsp/load.js';
import { fromNormalised } from '../../../../dist/dsp/parameters/scale.js';
import { PARAMETERS } from '../../../../dist/dsp/parameters/table.js';
import { createTargets, SLOT } from '../../../../dist/dsp/parameters/targets.js';

function throwKnobs({ shared, mode }) {
  const writer = new TargetWriter(shared);
  const targets = createTargets();
  // V8 would recompile the way into a module after 1000 calls.
  const frames = (mode === 'engine' ? 2000 : 400) * 32;
  Atomics.wait(shared.signals, SIGNAL.held, 0);
  let count = 0;
  while (Atomics.load(shared.counters, COUNTER.frames) < frames) {
    const parameter = PARAMETERS[++count % PARAMETERS.length];
    targets[SLOT[parameter.name]] = fromNormalised(parameter, (count * 0.618) % 1);
    targets[SLOT.recalls] = count >> 6;
    writer.publish(mode === 'flood' ? targets.fill(count) : targets);
    if (mode !== 'flood') Atomics.wait(shared.signals, SIGNAL.held, 1, 1);
  }
  shared.signals[SIGNAL.pulse] = count;
  Atomics.store(shared.signals, SIGNAL.stop, 1);
}

function play(mode) {
  const shared = createShared();
  const native = loadNative();
  // Before the stream opens, or it would inherit the real-time priority.
  new Worker(new URL(import.meta.url), { workerData: { shared, mode } });
  const { client } = openStream({ settings: {} }, shared.counters, (routing) => new Processor(routing));
  const { exports, targets } = client;
  const seen = { changes: 0, torn: 0, last: 0 };
  const standIns = {
    allocating: (...args) => exports.play(...args.slice()),
    flood(_, isNew, stops) {
      if (!isNew) return Number(!stops);
      if (targets[0] <= seen.last || targets.some((value) => value !== targets[0])) seen.torn++;
      seen.changes++;
      seen.last = targets[0];
      return 1;
    },
  };
  // The flood's targets are far out of range, so the engine must not see them.
  const reset = mode === 'flood' ? () => 0 : exports.reset;
  const processor = { ...client, exports: { reset, play: standIns[mode] ?? exports.play } };
  shared.targets.set(createTargets(), shared.turns[1] * targets.length);

  Atomics.store(shared.signals, SIGNAL.held, 1);
  Atomics.notify(shared.signals, SIGNAL.held);
  collectGarbage();
  const profiler = new GCProfiler();
  profiler.start();
  getHeapStatistics();
  const before = getHeapStatistics().used_heap_size;
  const stopped = native.play(processor, shared) > 0;
  const bytes = getHeapStatistics().used_heap_size - before;
  const collections = profiler.stop().statistics.length;
  closeStream();
  console.log(JSON.stringify({ stopped, bytes, collections, ...seen, sent: shared.signals[SIGNAL.pulse] }));
}

if (isMainThread) play(process.argv[2]);
else throwKnobs(workerData);
