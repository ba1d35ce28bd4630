/** The interface, the input and the buffer. Each choice is tried at once, and taken back if it does not play. */

import type { ComponentChildren, VNode } from 'preact';
import type {
  AudioSetupView,
  OfferedDevice,
  SettingName,
  SettingStatus,
} from '../../control/pedal/setup-status.js';
import { post } from '../link/api.js';
import { usePolled } from '../link/polled.js';
import { Confirm } from '../ui/confirm.js';
import { Menu, Problem, useTask } from '../ui/form.js';
import { closeSheet, openSheet } from '../ui/sheet.js';
import { sayWhyNot } from '../ui/toast.js';
import { word } from '../ui/trouble.js';
import { counted } from '../ui/words.js';
import { MixerPart } from './mixer.js';

const AUTOMATIC = 'auto';

type SettingChanges = Partial<Record<SettingName, string | number | null>>;

const SOURCES: Record<SettingStatus['source'], string> = {
  flag: 'Fixed',
  panel: 'Chosen here',
  file: 'From the file',
  automatic: '',
};

const NOTES: Partial<Record<SettingStatus['source'], string>> = {
  flag: 'This was fixed when sallen was started, so a choice here has no effect.',
  file: 'The configuration file sets this. A choice here wins over it.',
};

/** Says who decides it, and why if that is not the panel. */
function Setting({ status, children }: { status: SettingStatus; children: ComponentChildren }): VNode {
  const note = status.note && (NOTES[status.source] ?? status.note);
  return (
    <div class="setting">
      {children}
      <span class="source">{(status.value ?? status.note) !== null && SOURCES[status.source]}</span>
      {note && <p class="note">{note}</p>}
    </div>
  );
}

interface PartProps {
  view: AudioSetupView;
  choose: (choice: SettingChanges) => void;
}

function describe({ host, inputs, outputs, trouble }: OfferedDevice): string {
  if (trouble) return word(trouble);
  return `${host} · ${counted(inputs, 'input')} · ${counted(outputs, 'output')}`;
}

function Interfaces({ view: { devices, settings, audio }, choose }: PartProps): VNode {
  const status = settings.inputDevice.value === null ? settings.device : settings.inputDevice;
  const isAutomatic = status.value === null;
  const isChosen = ({ id, playing }: OfferedDevice): boolean =>
    !isAutomatic && (playing.input || id === status.value);
  // Choosing the same device anew would end what was chosen for its input and output. This only looks for it again.
  const keep = (): void => void (audio.stream ?? choose({ inputDevice: settings.inputDevice.chosen }));
  const pick = (device: OfferedDevice): void => {
    const { id, name, microphone } = device;
    if (isChosen(device)) return keep();
    if (!microphone) return choose({ device: id });
    const proceed = (): Promise<void> => Promise.resolve(choose({ device: id })).then(closeSheet);
    openSheet(
      <Confirm title={`Play through ${name}?`} button="Use it" proceed={proceed}>
        Its input may be a microphone, which can howl through the speakers. Turn them down first.
      </Confirm>,
    );
  };
  const offered = devices.filter(({ inputs, unavailable }) => inputs > 0 || unavailable !== null);
  return (
    <Setting status={status}>
      <h3>Interface</h3>
      <div class="options" role="radiogroup" aria-label="Interface">
        <button
          role="radio"
          class="entry"
          aria-checked={isAutomatic}
          onClick={() => (isAutomatic ? keep() : choose({ device: AUTOMATIC }))}
        >
          <b>Automatic</b> <small>sallen takes the best one that is plugged in</small>
        </button>
        {offered.map((device) => (
          <button
            key={device.id}
            role="radio"
            class="entry"
            aria-checked={isChosen(device)}
            onClick={() => pick(device)}
          >
            <b>{device.name}</b> <small>{describe(device)}</small>
            {device.playing.input && <span class="tag good">Playing</span>}
          </button>
        ))}
      </div>
      {offered.length === 0 && <p class="help">No interface was found. Plug one in, and it shows up here.</p>}
    </Setting>
  );
}

interface SettingMenuProps extends PartProps {
  name: SettingName;
  label: string;
  automatic: string;
  options: [value: string | number, text: string][];
}

function SettingMenu({ view, choose, name, label, automatic, options }: SettingMenuProps): VNode {
  const status = view.settings[name];
  const value = status.value ?? AUTOMATIC;
  const all: SettingMenuProps['options'] = [[AUTOMATIC, automatic], ...options];
  // A flag or the file may name what is not on offer.
  if (!all.some(([each]) => each === value)) all.push([value, String(value)]);
  return (
    <Setting status={status}>
      <Menu
        label={label}
        value={String(value)}
        onChoose={(text) => choose({ [name]: all.find(([each]) => String(each) === text)?.[0] })}
      >
        {all.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </Menu>
    </Setting>
  );
}

function Menus(props: PartProps): VNode {
  const { devices, settings, buffers, audio } = props.view;
  const inputs = devices.find(({ playing }) => playing.input)?.inputs ?? audio.stream?.inputChannels ?? 2;
  const numbers = Array.from({ length: inputs }, (_, index) => index + 1);
  return (
    <>
      <SettingMenu
        {...props}
        name="input"
        label="Instrument input"
        automatic="Automatic"
        options={[
          ...numbers.map((number): [number, string] => [number, `Input ${number}, to both sides`]),
          ['stereo', 'Stereo: inputs 1 and 2'],
        ]}
      />
      <SettingMenu
        {...props}
        name="outputDevice"
        label="Output"
        automatic="The same interface, if it has outputs"
        options={devices.filter(({ outputs }) => outputs > 0).map(({ id, name }) => [id, name])}
      />
      {buffers.length > 0 ? (
        <SettingMenu
          {...props}
          name="frames"
          label="Buffer"
          automatic="Automatic"
          options={buffers.map(({ frames, latencyMs }) => [
            frames,
            `${frames} frames, ${latencyMs.toFixed(1)} ms`,
          ])}
        />
      ) : (
        <p class="help">{settings.frames.note}</p>
      )}
    </>
  );
}

export function AudioCard(): VNode {
  const task = useTask();
  const [view, setView] = usePolled<AudioSetupView>('audio', task.busy);
  const send = (route: string, choice?: SettingChanges): void =>
    task.run(() => post<AudioSetupView>(route, choice).then(setView, sayWhyNot));
  const choose = (choice: SettingChanges): void => send('audio/choose', choice);
  const hasChoice = view && Object.values(view.settings).some(({ chosen }) => chosen !== null);
  return (
    <section class="card" aria-label="Audio">
      <h2>
        Audio <span role="status">{task.busy && 'Switching…'}</span>
      </h2>
      {!task.busy && view?.trouble && <Problem text={`That choice was taken back. ${word(view.trouble)}`} />}
      {view && (
        <fieldset disabled={task.busy}>
          <Interfaces view={view} choose={choose} />
          <Menus view={view} choose={choose} />
          <MixerPart mixer={view.mixer} send={send} />
          {hasChoice && <button onClick={() => send('audio/reset')}>Forget these choices</button>}
        </fieldset>
      )}
      <p class="help">A choice here is remembered.</p>
    </section>
  );
}
