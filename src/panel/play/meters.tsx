import type { VNode } from 'preact';
import { clamp } from '../../dsp/parameters/scale.js';
import { useStatus } from '../link/link.js';
import { useFlash } from '../ui/flash.js';
import { signed } from '../ui/words.js';

const FLOOR_DB = -60;
const MARKS_DB = [-60, -48, -36, -24, -12, -6, 0];
/** Long enough to be seen by someone who looks down only between phrases. */
const CLIP_HOLD_MS = 4000;

type MeterSide = 'input' | 'output';

const CLIPPED: Record<MeterSide, string> = {
  input: 'The input clipped',
  output: 'The output hit the limiter',
};

const dbOf = (peak: number): number => clamp(20 * Math.log10(peak), FLOOR_DB, 0);
const unlit = (db: number): string => `${((100 * db) / FLOOR_DB).toFixed(1)}%`;

function Bars({ label, peaks }: { label: string; peaks: number[] }): VNode {
  const levelsDb = (peaks.length > 0 ? peaks : [0]).map(dbOf);
  const loudestDb = Math.round(Math.max(...levelsDb));
  return (
    <div
      role="meter"
      aria-label={label}
      aria-valuemin={FLOOR_DB}
      aria-valuemax={0}
      aria-valuenow={loudestDb}
      aria-valuetext={loudestDb > FLOOR_DB ? `${loudestDb} dB` : 'silent'}
    >
      {levelsDb.map((db, channel) => (
        <i key={channel} style={{ '--unlit': unlit(db) }} />
      ))}
    </div>
  );
}

function Clip({ side }: { side: MeterSide }): VNode {
  const clips = useStatus(({ meters }) => meters[`${side}Clips`]);
  const lit = useFlash(clips, CLIP_HOLD_MS);
  return (
    <b class={lit ? 'clip lit' : 'clip'} role="img" aria-label={CLIPPED[side]} aria-hidden={!lit}>
      Clip
    </b>
  );
}

/** The small pair under the curve. Their colours are those of the two spectra. */
export function Meters(): VNode {
  const { input, output } = useStatus(({ meters }) => meters);
  return (
    <div id="meters">
      <span class="input" aria-hidden="true">
        In
      </span>
      <Bars label="Input level" peaks={input} />
      <Clip side="input" />
      <span class="output" aria-hidden="true">
        Out
      </span>
      <Bars label="Output level" peaks={output} />
      <Clip side="output" />
    </div>
  );
}

/** One bar for each channel, with its figure, over a scale in dB. */
export function MarkedMeters({ side }: { side: MeterSide }): VNode {
  const peaks = useStatus(({ meters }) => meters[side]);
  const name = side === 'input' ? 'Input' : 'Output';
  return (
    <div class="marked-meters">
      {(peaks.length > 0 ? peaks : [0]).map((peak, channel) => (
        <div key={channel}>
          <span aria-hidden="true">
            {name} {channel + 1}
          </span>
          <Bars label={`${name} ${channel + 1} level`} peaks={[peak]} />
          <span aria-hidden="true">
            {dbOf(peak) > FLOOR_DB ? `${signed(Math.round(dbOf(peak)))} dB` : 'silent'}
          </span>
        </div>
      ))}
      <div>
        <span />
        <div class="scale" aria-hidden="true">
          {MARKS_DB.map((db) => (
            <span key={db} style={{ right: unlit(db) }}>
              {signed(db)}
            </span>
          ))}
        </div>
        <Clip side={side} />
      </div>
    </div>
  );
}
