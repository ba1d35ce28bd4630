import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatValue } from '../../dsp/parameters/scale.js';
import type { Parameter, ParameterValues } from '../../dsp/parameters/table.js';
import { perform } from '../link/api.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { LearnSheet } from '../mappings/learn.js';
import { withLabels } from '../mappings/targets.js';
import { OneLine } from '../ui/form.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import type { Lens } from './lens.js';

/** The daemon knows nothing of a lens, so the frequency that one shows is read here. */
function parseHz(text: string, { min, max, label }: Parameter): number {
  const [, figures, thousands] = /^\s*(\d*[.,]?\d+)\s*(k?)\s*(?:hz)?\s*$/i.exec(text) ?? ['', ''];
  const hz = Number(figures.replace(',', '.')) * (thousands ? 1000 : 1);
  if (hz >= min && hz <= max) return hz;
  throw new Error(`${label} must be a frequency from ${min} Hz to ${max / 1000} kHz, such as 1.2k.`);
}

/** All about one knob. The daemon reads the text, as it reads a flag, so "1.2k" and "50%" work. */
export function TypedValue({ parameter, lens }: { parameter: Parameter; lens?: Lens }): VNode {
  const [{ name }, face] = [parameter, lens?.face ?? parameter];
  const { label, description, min, max } = face;
  const values = (): ParameterValues => statusNow().parameters;
  const initial = lens?.home(values()) ?? face.initial;
  const [text, setText] = useState(() => formatValue(face, lens?.read(values()) ?? values()[name]));
  // It is for the sound that played when the sheet opened, unless no preset holds this knob.
  const [sound] = useState(() => (parameter.outsidePresets ? undefined : statusNow().sound));
  const submit = async (): Promise<void> => {
    const typed = lens?.write(parseHz(text, face), values()) ?? { [name]: text };
    await perform('parameters', { ...typed, expect: { sound } });
    closeSheet();
  };
  const hiddenBy = useStatus(({ inert }) => inert[name]);
  const reset = (): void => {
    link.set(lens?.write(initial, values()) ?? { [name]: initial }, sound);
    closeSheet();
  };
  return (
    <Sheet title={label}>
      <OneLine
        label="Value"
        value={text}
        onText={setText}
        // A phone's number pad has no minus sign.
        inputMode={min < 0 ? 'text' : 'decimal'}
        button="Set"
        submit={submit}
      />
      <p class="help">
        {description}.<br />
        From {formatValue(face, min)} to {formatValue(face, max)}.
      </p>
      {hiddenBy && <p class="note">No effect at present: {withLabels(hiddenBy)}.</p>}
      <div class="buttons">
        <button onClick={reset}>Reset to {formatValue(face, initial)}</button>
        <button onClick={() => openSheet(<LearnSheet target={name} />)}>Learn a control</button>
      </div>
    </Sheet>
  );
}
