/** The editor: a control for every parameter of the parts that are in use. A narrow screen shows one part at a time. */

import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { SLOTS } from '../../dsp/parameters/no-effect.js';
import { GROUPS, PARAMETER, PARAMETERS, STEPS } from '../../dsp/parameters/table.js';
import { Cell, useCell } from '../link/cell.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { Icon } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { Control } from './controls.js';
import { addition, isInUse, isOn, PART_NAMES, PARTS, removal, type PartName } from './parts.js';
import { isDepth, Span } from './span.js';
import { StepBars } from './steps.js';
import { SweepControls } from './sweep.js';
import { TrimButton } from './trim.js';

/** What a part has beside its parameters. */
const EXTRAS: Partial<Record<PartName, () => VNode>> = {
  pedal: SweepControls,
  input: TrimButton,
  steps: () => (
    <>
      <Control parameter={PARAMETER.tempo} />
      <StepBars />
    </>
  ),
};

/** It outlasts a visit to another page. */
const chosen = new Cell<PartName>('filter');
/** The parts that this sound has used. One must not vanish under the finger as its knob passes zero. */
const seen = new Cell<{ sound?: number; parts: PartName[] }>({ parts: [] });

function useShownParts(): PartName[] {
  const sound = useStatus((status) => status.sound);
  const used = useStatus((status) => PART_NAMES.filter((part) => isInUse(part, status)).join());
  const before = useCell(seen);
  const earlier = before.sound === sound ? before.parts : [];
  const parts = PART_NAMES.filter((part) => used.split(',').includes(part) || earlier.includes(part));
  useLayoutEffect(() => void (seen.value = { sound, parts }), [sound, used]);
  return parts;
}

function add(part: PartName): void {
  link.set(addition(part));
  chosen.value = part;
  closeSheet();
}

function remove(part: PartName): void {
  link.set(removal(part));
  seen.value = { ...seen.value, parts: seen.value.parts.filter((each) => each !== part) };
  closeSheet();
}

function PartsSheet(): VNode {
  const [shown, status] = [useShownParts(), statusNow()];
  const laterSlots: PartName[] = SLOTS.filter((slot) => !shown.includes(slot)).slice(1);
  const absent = PART_NAMES.filter((part) => !shown.includes(part) && !laterSlots.includes(part));
  const removable = shown.filter((part) => isOn(part, status.parameters) || !isInUse(part, status));
  return (
    <Sheet title="Add a part">
      <div class="parts">
        {absent.map((part) => (
          <button key={part} data-group={part} aria-label={`Add ${GROUPS[part]}`} onClick={() => add(part)}>
            <b>{GROUPS[part]}</b>
            <small>{PARTS[part]?.about}</small>
          </button>
        ))}
      </div>
      <div class="parts">
        {removable.map((part) => (
          <button key={part} class="risky" onClick={() => remove(part)}>
            Remove {GROUPS[part]}
          </button>
        ))}
      </div>
    </Sheet>
  );
}

function Section({ part, isChosen }: { part: PartName; isChosen: boolean }): VNode {
  const parameters = PARAMETERS.filter((each) => each.group === part && !STEPS.includes(each));
  const Extra = EXTRAS[part];
  const cells = parameters.length + Number(parameters.some(isDepth)) + (part === 'pedal' ? 3 : 0);
  return (
    <section
      aria-label={GROUPS[part]}
      data-group={part}
      class={isChosen ? 'chosen' : undefined}
      style={{ '--columns': String(Math.max(2, Math.ceil(cells / 2))) }}
    >
      <h2>{GROUPS[part]}</h2>
      <div class="controls">
        {parameters.map((each) =>
          isDepth(each) ? (
            <Span key={each.name} depth={each} />
          ) : (
            <Control key={each.name} parameter={each} />
          ),
        )}
        {Extra && <Extra />}
      </div>
    </section>
  );
}

export function Rack(): VNode {
  const [parts, wanted] = [useShownParts(), useCell(chosen)];
  const shown = parts.includes(wanted) ? wanted : 'filter';
  return (
    <div id="rack">
      <div id="tabs">
        <div role="radiogroup" aria-label="Knobs shown">
          {parts.map((part) => (
            <label key={part} data-group={part}>
              <input
                type="radio"
                name="part"
                checked={part === shown}
                onChange={() => (chosen.value = part)}
              />
              {GROUPS[part]}
            </label>
          ))}
        </div>
        <div class="buttons">
          <button onClick={() => openSheet(<PartsSheet />)}>
            <Icon name="add" /> Add
          </button>
          <a class="button" href="#play">
            Done
          </a>
        </div>
      </div>
      <div id="groups">
        {parts.map((part) => (
          <Section key={part} part={part} isChosen={part === shown} />
        ))}
      </div>
    </div>
  );
}
