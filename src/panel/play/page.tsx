import type { VNode } from 'preact';
import { PARAMETER } from '../../dsp/parameters/table.js';
import { useCell } from '../link/cell.js';
import { useParameter } from '../link/link.js';
import { PresetBar } from '../presets/bar.js';
import { Tuner } from '../stage/tuner.js';
import { page } from '../ui/page.js';
import { openSheet } from '../ui/sheet.js';
import { Control } from './controls.js';
import { Curve } from './curve.js';
import { Lights } from './lights.js';
import { MainKnobs } from './main-knobs.js';
import { Meters } from './meters.js';
import { Notice } from './notice.js';
import { Rack } from './rack.js';
import { Switches } from './switches.js';
import { TypedValue } from './typed-value.js';

function Display({ editing }: { editing: boolean }): VNode {
  return (
    <section id="display" aria-label="Response and levels">
      {editing && (
        <div id="readout">
          <Control parameter={PARAMETER.cutoff} />
          <Control parameter={PARAMETER.q} />
        </div>
      )}
      <Curve />
      <Lights />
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
  const editing = useCell(page) === 'edit';
  return (
    <div id="play" class={tuning ? 'tuning' : undefined}>
      <PresetBar />
      {tuning ? <Tuner onReference={typeReference} /> : <Display editing={editing} />}
      {editing ? <Rack /> : <MainKnobs />}
      <Switches />
    </div>
  );
}
