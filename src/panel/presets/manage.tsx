/** What can be done to one preset. Undo takes each of these back, so none asks first. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PresetSummary } from '../../control/pedal/status.js';
import { post } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { download } from '../ui/files.js';
import { OneLine, Problem, useTask } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { say } from '../ui/toast.js';
import { referenceTo } from './names.js';

interface PresetProps {
  preset: PresetSummary;
}

/** The preset goes by its name, since another phone may have given its number away. */
async function change(
  { name }: PresetSummary,
  verb: string,
  fields: object,
  report: (after: PresetSummary) => string,
): Promise<void> {
  const after = await post<PresetSummary>(`presets/${verb}`, { name: referenceTo(name), ...fields });
  closeSheet();
  say(report(after));
}

function RenameSheet({ preset }: PresetProps): VNode {
  const [to, setTo] = useState(preset.name);
  const submit = (): Promise<void> => change(preset, 'rename', { to }, ({ name }) => `Renamed to ${name}.`);
  return (
    <Sheet title={`Rename ${preset.name}`}>
      <OneLine label="Name" value={to} onText={setTo} button="Rename" submit={submit} />
    </Sheet>
  );
}

function CopySheet({ preset }: PresetProps): VNode {
  const [to, setTo] = useState(`${preset.name} copy`);
  const submit = (): Promise<void> =>
    change(preset, 'copy', { to }, ({ number }) => `Copied to preset ${number}.`);
  return (
    <Sheet title={`Copy ${preset.name}`}>
      <OneLine label="Name of the copy" value={to} onText={setTo} button="Copy" submit={submit} />
    </Sheet>
  );
}

function RenumberSheet({ preset }: PresetProps): VNode {
  const [text, setText] = useState(String(preset.number));
  const holder = useStatus(({ presets }) =>
    presets.find(({ number }) => number === Number(text) && number !== preset.number),
  );
  const fields = { number: text, swap: holder !== undefined };
  return (
    <Sheet title={`Renumber ${preset.name}`}>
      <OneLine
        label="Number"
        inputMode="numeric"
        value={text}
        onText={setText}
        button={holder ? 'Swap' : 'Renumber'}
        submit={() =>
          change(preset, 'renumber', fields, ({ name, number }) => `${name} is preset ${number}.`)
        }
      />
      <p class="help">
        {holder
          ? `${holder.name} has that number, and would get ${preset.number}.`
          : 'A MIDI program change recalls a preset by this number.'}
      </p>
    </Sheet>
  );
}

export function ManageSheet({ preset }: PresetProps): VNode {
  const { name, number, description, source } = preset;
  const isEdited = useStatus(({ preset: playing }) => playing?.name === name && playing.edited);
  const task = useTask();
  const share = async (): Promise<void> => {
    download(`${name}.sallen-preset.json`, await post('presets/export', { name: referenceTo(name) }));
    closeSheet();
  };
  const remove = (): Promise<void> =>
    change(preset, 'delete', {}, () => `Deleted ${name}. Undo brings it back.`);
  return (
    <Sheet title={`${number} · ${name}`}>
      {description && <p class="help">{description}</p>}
      <div class="choices">
        <button disabled={source !== 'saved'} onClick={() => openSheet(<RenameSheet preset={preset} />)}>
          <Icon name="edit" /> Rename
        </button>
        <button onClick={() => openSheet(<CopySheet preset={preset} />)}>
          <Icon name="copy" /> Copy
        </button>
        <button onClick={() => openSheet(<RenumberSheet preset={preset} />)}>
          <Icon name="number" /> Renumber
        </button>
        <button onClick={() => task.run(share)}>
          <Icon name="download" /> Share as a file
        </button>
        <button class="risky" disabled={source !== 'saved' || task.busy} onClick={() => task.run(remove)}>
          <Icon name="delete" /> Delete
        </button>
      </div>
      {isEdited && (
        <p class="note">A file or a copy leaves out your unsaved edits. Save first to include them.</p>
      )}
      {source !== 'saved' && (
        <p class="help">
          This preset {source === 'factory' ? 'is built in' : 'comes from the configuration file'}, so it
          cannot be renamed or deleted. A copy of it can.
        </p>
      )}
      <Problem text={task.error} />
    </Sheet>
  );
}
