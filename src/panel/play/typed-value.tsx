import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatValue } from '../../dsp/parameters/scale.js';
import type { Parameter } from '../../dsp/parameters/table.js';
import { perform } from '../link/api.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { LearnSheet } from '../mappings/learn.js';
import { withLabels } from '../mappings/targets.js';
import { OneLine } from '../ui/form.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';

/** All about one knob. The daemon reads the text, as it reads a flag, so "1.2k" and "50%" work. */
export function TypedValue({ parameter }: { parameter: Parameter }): VNode {
  const { name, label, description, min, max, initial } = parameter;
  const [text, setText] = useState(() => formatValue(parameter, statusNow().parameters[name]));
  const hiddenBy = useStatus(({ inert }) => inert[name]);
  const reset = (): void => {
    link.set({ [name]: initial });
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
        submit={() => perform('parameters', { [name]: text }).then(closeSheet)}
      />
      <p class="help">
        {description}.<br />
        From {formatValue(parameter, min)} to {formatValue(parameter, max)}.
      </p>
      {hiddenBy && <p class="note">No effect at present: {withLabels(hiddenBy)}.</p>}
      <div class="buttons">
        <button onClick={reset}>Reset to {formatValue(parameter, initial)}</button>
        <button onClick={() => openSheet(<LearnSheet target={name} />)}>Learn a control</button>
      </div>
    </Sheet>
  );
}
