/** Footswitches, pedals and knobs: what is connected, and what each one does. */

import type { VNode } from 'preact';
import { findKnob } from '../../dsp/parameters/knobs.js';
import { formatValue } from '../../dsp/parameters/scale.js';
import { link, useStatus } from '../link/link.js';
import { Facts } from '../setup/facts.js';
import { Icon } from '../ui/icon.js';
import { openSheet } from '../ui/sheet.js';
import { word } from '../ui/trouble.js';
import { controlOf, EditSheet, type ShownMapping } from './edit.js';
import { KeysCard } from './keys.js';
import { LearnSheet } from './learn.js';
import { labelOf, withLabels } from './targets.js';

const TITLES: Record<ShownMapping['source'], string> = {
  learned: 'Your mappings',
  config: 'From the configuration file',
  default: 'Built in',
};

function Row({ mapping }: { mapping: ShownMapping }): VNode {
  const { to, range, hold, mode, hidden, missing } = mapping;
  const knob = findKnob(to);
  const ends = knob && range?.map((end) => formatValue({ ...knob.parameter, unit: knob.unit }, end));
  const details = [
    missing && `There is no preset ${missing}`,
    controlOf(mapping),
    hidden ? 'replaced by a mapping above' : mode,
  ];
  return (
    <li class="row">
      <button class="entry" disabled={hidden} onClick={() => openSheet(<EditSheet mapping={mapping} />)}>
        <b>
          {labelOf(to)}
          {ends && `, ${ends.join(' to ')}`}
          {hold && ` · hold: ${labelOf(hold)}`}
        </b>{' '}
        <small>{details.filter(Boolean).join(' · ')}</small>
        {!hidden && <Icon name="right" />}
      </button>
    </li>
  );
}

function Mappings({ source }: { source: ShownMapping['source'] }): VNode | null {
  const mappings = useStatus((status) => status.mappings).filter((mapping) => mapping.source === source);
  if (mappings.length === 0 && source !== 'learned') return null;
  return (
    <section class="card" aria-label={TITLES[source]}>
      <h2>{TITLES[source]}</h2>
      {source === 'learned' && (
        <button class="primary" onClick={() => openSheet(<LearnSheet target={link.touched} />)}>
          <Icon name="add" /> Learn a control
        </button>
      )}
      {mappings.length === 0 && (
        <p class="help">
          Choose what a footswitch, pedal or knob should do, then move it. sallen does the rest.
        </p>
      )}
      <ul>
        {mappings.map((mapping) => (
          <Row key={mapping.id} mapping={mapping} />
        ))}
      </ul>
    </section>
  );
}

function Controllers(): VNode {
  const midi = useStatus((status) => status.midi);
  const osc = useStatus((status) => status.osc);
  const last = useStatus((status) => status.lastMessage);
  return (
    <section class="card" aria-label="Controllers">
      <h2>Controllers</h2>
      <Facts
        rows={{
          MIDI: midi.inputs.join(', ') || (midi.trouble ? word(midi.trouble) : 'No controller'),
          OSC: [`Port ${osc.port}`, ...osc.clients].join(', '),
          'Last message': last
            ? `${last.message}, from ${last.origin} → ${last.trouble ? word(last.trouble) : withLabels(last.effect)}`
            : 'None yet',
        }}
      />
    </section>
  );
}

export function MappingsPage(): VNode {
  return (
    <div class="cards">
      <div>
        <Mappings source="learned" />
        <KeysCard />
        <Controllers />
      </div>
      <div>
        <Mappings source="config" />
        <Mappings source="default" />
      </div>
    </div>
  );
}
