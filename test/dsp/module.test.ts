import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Processor } from '../../src/dsp/load.js';
import { fromNormalised } from '../../src/dsp/parameters/scale.js';
import { PARAMETERS } from '../../src/dsp/parameters/table.js';
import { createTargets, NO_NOTE, SLOT } from '../../src/dsp/parameters/targets.js';
import { createProcessor } from '../support/probe.js';
import { MAIN, run } from '../support/process.js';
import { seededRandom } from '../support/signals.js';

test('the module imports nothing, so that any host can run it', () => {
  expect(WebAssembly.Module.imports(new WebAssembly.Module(readFileSync('dist/dsp/engine.wasm')))).toEqual(
    [],
  );
});

test.runIf(process.arch === 'x64')(
  'a processor without vector instructions is told so, and what to do',
  async () => {
    const { status, stderr } = await run(process.execPath, [
      '--no-enable-sse4-1',
      MAIN,
      'run',
      '--config',
      '/dev/null',
    ]);
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^sallen: .* SSE 4.1 .* Use a newer/),
    });
  },
);

test('the checked build stops at an index that is out of bounds', () => {
  const processor = createProcessor({ rate: 48_000, inputChannels: 1, outputChannels: 1 });
  processor.reset(createTargets());
  expect(() => processor.exports.process(2049)).toThrow(WebAssembly.RuntimeError);
});

test.each([
  { rate: 48_000, inputChannels: 2, outputChannels: 2, findInput: true },
  { rate: 8000, inputChannels: 0, outputChannels: 2 },
  { rate: 192_000, inputChannels: 1, outputChannels: 1 },
  { rate: 44_100, inputChannels: 4, outputChannels: 2, input: 3 },
])(
  'whatever is played on %o, it allocates nothing, and the shipped build equals the checked one',
  (routing) => {
    const random = seededRandom(routing.rate);
    const pick = (choices: number[]) => choices[Math.floor(random() * choices.length)];
    const builds = [new Processor(routing), createProcessor(routing)];
    const targets = createTargets();
    for (const build of builds) build.reset(targets);
    const { heapTop } = builds[1].exports;
    const [first, before] = [heapTop(), heapTop()];

    for (let scene = 0; scene < 200; scene++) {
      for (const parameter of PARAMETERS) {
        const choices = [
          parameter.initial,
          parameter.min,
          parameter.max,
          fromNormalised(parameter, random()),
        ];
        if (random() < 0.2) targets[SLOT[parameter.name]] = pick(choices);
        targets[SLOT.glideMs + SLOT[parameter.name]] = parameter.choices ? 0 : pick([0, 0, 30]);
      }
      targets[SLOT.note] = pick([NO_NOTE, NO_NOTE, 0, 127, 127 * random()]);
      targets[SLOT.gate] = pick([0, 0, 1]);
      targets[SLOT.beat] = 1e6 * random();
      targets[SLOT.beatMarks] += pick([0, 1]);
      targets[SLOT.recalls] += pick([0, 0, 0, 1]);
      const peak = pick([0, 0, 1e-40, 0.1, 0.5, 3, 1e9, NaN, Infinity]);
      const input = Float32Array.from({ length: 1024 }, () => peak * (random() - 0.5));
      const [frames, periods] = [pick([1, 16, 64, 64, 100, 256]), pick([1, 5, 40])];
      const [shipped, checked] = builds.map((build) => {
        build.targets.set(targets);
        for (let period = 0; period < periods; period++) {
          build.input.set(input);
          build.exports.play(frames, period === 0, false);
        }
        return build.output.subarray(0, frames * routing.outputChannels);
      });
      if (!shipped.every((x, n) => Number.isFinite(x) && x === checked[n]))
        expect.fail(`Scene ${scene} differs.`);
    }
    expect(heapTop() - before).toBe(before - first);
  },
);
