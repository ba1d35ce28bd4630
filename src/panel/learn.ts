import { PARAMETERS } from '../dsp/parameters/table.js';
import { listItem, report, setNote, wireDialog } from './dialogs.js';
import { byId, setText, whenChanged } from './dom.js';
import { post, type Link } from './link.js';
import type { Status } from '../control/pedal/status.js';
import type { View } from './view.js';

function targetsOf({ actions, presets }: Status): [label: string, target: string][] {
  const recalls = presets.map(({ name }) => ({ label: `Preset ${name}`, name: `preset:${name}` }));
  return [...PARAMETERS, ...actions, ...recalls].map(({ label, name }) => [label, name]);
}

function learnedItems(learned: Status['mappings']): HTMLElement[] {
  return [...new Set(learned.map(({ to }) => to))].map((target) => {
    const text = learned.flatMap(({ to, description }) => (to === target ? [description] : [])).join('; ');
    const forget = (): Promise<string> => post('forget', { target }).then(() => `Forgot ${text}.`);
    return listItem(text, 'Forget', () => report(byId('learn-note'), forget()));
  });
}

export function createLearn(link: Link): View {
  const [menu, note] = [byId<HTMLSelectElement>('learn-target'), byId('learn-note')];
  let listening: AbortController | undefined;

  const listen = async (): Promise<string> => {
    const { signal } = (listening = new AbortController());
    setText(byId('listen'), 'Cancel');
    menu.disabled = true;
    setNote(note, 'Listening. Move the control through its whole travel, or press the switch.', 'listening');
    try {
      const { description } = await post<{ description: string }>('learn', { target: menu.value }, signal);
      return `Learned ${description}.`;
    } catch (error) {
      if (signal.aborted) return 'Cancelled.';
      throw error;
    } finally {
      listening = undefined;
      setText(byId('listen'), 'Listen');
      menu.disabled = false;
    }
  };

  const dialog = wireDialog('learn', () => {
    const targets = link.state ? targetsOf(link.state) : [];
    menu.replaceChildren(...targets.map(([label, target]) => new Option(label, target)));
    menu.value = link.touched;
    setNote(note, 'Choose what to control, press Listen, then move a MIDI or OSC knob, pedal or switch.');
  });
  dialog.addEventListener('close', () => listening?.abort());
  byId('learn-form').addEventListener('submit', (event) => {
    event.preventDefault();
    if (listening) listening.abort();
    else report(note, listen());
  });

  const showLearned = whenChanged((learned: Status['mappings']) => {
    byId('learned').replaceChildren(...learnedItems(learned));
  });
  return ({ mappings, learning }) => {
    showLearned(mappings.filter(({ source }) => source === 'learned'));
    byId('learn').classList.toggle('primary', learning !== null);
  };
}
