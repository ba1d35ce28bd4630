// Plays the built Player as the Worker does, with every knob thrown about, and prints what V8 allocated.
// With the argument "sabotage", one function of the loop allocates a little.
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { Player } from '../../../../dist/daemon/audio/thread/player.js';
import {
  createShared,
  SIGNAL,
  TargetReader,
  TargetWriter,
} from '../../../../dist/daemon/audio/thread/shared.js';
import { collectGarbage, neverOptimise } from '../../../../dist/daemon/audio/thread/v8.js';
import { warmUp } from '../../../../dist/daemon/audio/thread/warm-up.js';
import { Limiter } from '../../../../dist/dsp/output/limiter.js';
import { PARAMETERS } from '../../../../dist/dsp/parameters/table.js';
import { fromNormalised } from '../../../../dist/dsp/parameters/scale.js';
import { createTargets, NO_NOTE, SLOT } from '../../../../dist/dsp/parameters/targets.js';

const sabotage = process.argv[2] === 'sabotage';

if (sabotage) {
  const { run } = Limiter.prototype;
  Limiter.prototype.run = function (channels, frames) {
    run.call(this, [...channels], frames);
  };
}

let seed = 1;
const random = () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
const pick = (choices) => choices[Math.floor(random() * choices.length)];

function createScenes(player) {
  const targets = createTargets();
  return Array.from({ length: sabotage ? 10 : 400 }, () => {
    for (const parameter of PARAMETERS) {
      const choices = [parameter.initial, parameter.min, parameter.max, fromNormalised(parameter, random())];
      if (random() < 0.2) targets[SLOT[parameter.name]] = pick(choices);
    }
    targets[SLOT.note] = pick([NO_NOTE, NO_NOTE, 0, 127, 127 * random()]);
    targets[SLOT.gate] = pick([0, 0, 1]);
    targets[SLOT.beat] = 1e6 * random();
    targets[SLOT.beatMarks] += pick([0, 1]);
    targets[SLOT.recalls] += pick([0, 0, 0, 1]);
    const peak = pick([0, 0, 1e-40, 0.1, 0.5, 3, 1e9, NaN, Infinity]);
    const input = Float32Array.from(
      { length: Math.min(2048, player.input.length) },
      () => peak * (random() - 0.5),
    );
    return {
      targets: targets.slice(),
      input,
      frames: pick([1, 16, 64, 64, 100, 256]),
      periods: pick([1, 5, 40, 150]),
    };
  });
}

/** `drive` is first touched after a long clean stretch, and the filter then sings until the howl guard stops it. */
function createQuietScenes() {
  const scene = (values, peak, periods) => {
    const input = Float32Array.from({ length: 256 }, () => peak * (random() - 0.5));
    return { targets: createTargets(values), input, frames: 256, periods };
  };
  return [
    scene({}, 0.1, 2000),
    scene({ drive: 9.5, regen: 1 }, 0, 2000),
    scene({ drive: 9.5, regen: 1 }, 0.1, 10),
  ];
}

/** An instrument alone on one input, then on the other, then on both: the routing fades in, over and out. */
function createRoutingScenes() {
  const scene = (played, periods) => {
    const input = Float32Array.from({ length: 512 }, (_, n) =>
      played.includes(n & 1) ? 0.3 * (random() - 0.5) : 0,
    );
    return { targets: createTargets(), input, frames: 256, periods };
  };
  return [scene([0], 300), scene([1], 1000), scene([0, 1], 300)];
}

function perform({ player, writer, shared, scenes }) {
  for (let n = 0; n < scenes.length; n++) {
    const scene = scenes[n];
    writer.publish(scene.targets);
    player.input.set(scene.input);
    for (let period = 0; period < scene.periods; period++) player.play(scene.frames);
  }
  shared.signals[SIGNAL.stop] = 1;
  while (player.play(64));
}

neverOptimise(perform);
neverOptimise(TargetWriter.prototype.publish);
warmUp();
// Each reopening of a device collects, and V8 drops the bytecode of functions that several collections found idle.
for (let reopening = 0; reopening < 10; reopening++) collectGarbage();
const stages = [
  { rate: 48_000, inputChannels: 2, outputChannels: 2 },
  { rate: 8000, inputChannels: 0, outputChannels: 2 },
  { rate: 192_000, inputChannels: 1, outputChannels: 1 },
  { rate: 44_100, inputChannels: 4, outputChannels: 2, input: 3 },
  { rate: 8000, inputChannels: 1, outputChannels: 2, script: createQuietScenes },
  { rate: 8000, inputChannels: 2, outputChannels: 2, findInput: true, script: createRoutingScenes },
].map(({ script = createScenes, ...routing }) => {
  const shared = createShared();
  const writer = new TargetWriter(shared);
  const player = new Player(routing, shared, new TargetReader(shared));
  writer.publish(createTargets());
  player.reset();
  return { player, writer, shared, scenes: script(player) };
});

// Compiling `perform` allocates in the old space, whose size V8 then reports differently from run to run.
// So it is run beforehand, on a stand-in, which leaves the Player as the warm-up left it.
for (const { player, scenes } of stages) {
  const shared = createShared();
  const standIn = { input: player.input.slice(), play: () => false };
  perform({ player: standIn, writer: new TargetWriter(shared), shared, scenes });
}

console.log('playing');
const profiler = new GCProfiler();
collectGarbage();
profiler.start();
getHeapStatistics();
const before = getHeapStatistics().used_heap_size;
stages.forEach(perform);
const bytes = getHeapStatistics().used_heap_size - before;
const periods = stages.flatMap(({ scenes }) => scenes).reduce((sum, scene) => sum + scene.periods, 0);
console.error(JSON.stringify({ periods, bytes, collections: profiler.stop().statistics.length }));
