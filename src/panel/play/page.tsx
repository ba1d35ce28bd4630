import type { VNode } from 'preact';
import { PARAMETER } from '../../dsp/parameters/table.js';
import { useParameter } from '../link/link.js';
import { PresetBar } from '../presets/bar.js';
import { Tuner } from '../stage/tuner.js';
import { openSheet } from '../ui/sheet.js';
import { Control } from './controls.js';
import { Curve } from './curve.js';
import { Meters } from './meters.js';
import { Notice } from './notice.js';
import { Rack } from './rack.js';
import { Switches } from './switches.js';
import { TypedValue } from './typed-value.js';

function Display(): VNode {
  return (
    <section id="display" aria-label="Response and levels">
      <div id="readout">
        <Control parameter={PARAMETER.cutoff} />
        <Control parameter={PARAMETER.q} />
      </div>
      <Curve />
      <Notice />
      <Meters />
    </section>
  );
}

function typeReference(): void {
  openSheet(<TypedValue parameter={PARAMETER['tuner.reference']} />);
}

export function PlayPage(): VNode {
  const tuning = useParameter('tuner') === 1;
  return (
    <div id="play" class={tuning ? 'tuning' : undefined}>
      <PresetBar />
      {tuning ? <Tuner onReference={typeReference} /> : <Display />}
      <Rack />
      <Switches />
    </div>
  );
}
