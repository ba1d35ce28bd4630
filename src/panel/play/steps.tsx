/** The steps as bars. A finger draws across them, and the one that plays is lit. */

import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { clamp } from '../../dsp/parameters/scale.js';
import { STEPS, type Parameter } from '../../dsp/parameters/table.js';
import { link, statusNow, useParameter, useStatus } from '../link/link.js';
import { useDrag } from '../ui/drag.js';

function Bar({ step, number }: { step: Parameter; number: number }): VNode {
  const value = useParameter(step.name);
  const plays = useStatus(({ meters, audio }) => audio.state === 'running' && meters.step === number);
  return (
    <span style={{ '--height': String(value) }} aria-current={plays ? 'step' : undefined}>
      <input
        type="range"
        aria-label={step.label}
        value={100 * value}
        onInput={({ currentTarget }) => link.set({ [step.name]: currentTarget.valueAsNumber / 100 })}
      />
    </span>
  );
}

export function StepBars(): VNode {
  const count = useParameter('steps.count');
  const bars = useRef<HTMLDivElement>(null);
  /** Sets the bar under the pointer, and those that a quick stroke has skipped since bar `from`. Returns that bar. */
  const draw = ({ clientX, clientY }: PointerEvent, sound?: number, from?: number): number => {
    const { left, width, bottom, height } = (bars.current as HTMLElement).getBoundingClientRect();
    const at = clamp(Math.floor((count * (clientX - left)) / width), 0, count - 1);
    const value = Math.round(100 * clamp((bottom - clientY) / height, 0, 1)) / 100;
    const next = from === undefined ? at : from + Math.sign(at - from);
    const crossed = STEPS.slice(Math.min(next, at), Math.max(next, at) + 1);
    link.set(Object.fromEntries(crossed.map(({ name }) => [name, value])), sound);
    return at;
  };
  const drag = useDrag((_, press) => {
    const { sound } = statusNow();
    let last = draw(press, sound);
    return { move: (_x, _y, event) => void (last = draw(event, sound, last)) };
  }, draw);
  return (
    <div id="steps" role="group" aria-label="Step pattern" {...drag} ref={bars}>
      {STEPS.slice(0, count).map((step, index) => (
        <Bar key={step.name} step={step} number={index + 1} />
      ))}
    </div>
  );
}
