/** The lights of the gate and the trigger, while those are in use. */

import type { VNode } from 'preact';
import { useStatus } from '../link/link.js';
import { useFlash } from '../ui/flash.js';
import { isInUse } from './parts.js';

/** Sixteenths at 150 bpm still blink. */
const FLASH_MS = 60;

function Light({ label, state, lit }: { label: string; state: string; lit: boolean }): VNode {
  return (
    <span role="img" aria-label={`${label} ${state}`} data-lit={lit}>
      {label}
    </span>
  );
}

function GateLight(): VNode {
  const open = useStatus(({ meters }) => meters.gate > 0.5);
  return <Light label="Gate" state={open ? 'open' : 'shut'} lit={open} />;
}

function TriggerLight(): VNode {
  const onsets = useStatus(({ meters }) => meters.onsets);
  const lit = useFlash(onsets, FLASH_MS);
  return <Light label="Trigger" state={lit ? 'fired' : 'waiting'} lit={lit} />;
}

export function Lights(): VNode {
  const gate = useStatus((status) => isInUse('gate', status));
  const trigger = useStatus((status) => isInUse('trigger', status));
  return (
    <div id="lights">
      {gate && <GateLight />}
      {trigger && <TriggerLight />}
    </div>
  );
}
