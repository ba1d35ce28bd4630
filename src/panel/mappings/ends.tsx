/** The two ends of a sweep or of a mapping's range. */

import type { VNode } from 'preact';
import { formatValue } from '../../dsp/parameters/scale.js';
import type { Parameter } from '../../dsp/parameters/table.js';
import { Field, Menu, TextInput } from '../ui/form.js';

/** An end stays the exact number that it was until it is typed over. The daemon reads the text. */
export type EndValue = number | string;

interface EndProps {
  label: string;
  parameter: Parameter;
  value: EndValue;
  onText: (text: string) => void;
}

export function EndInput({ label, parameter, value, onText }: EndProps): VNode {
  const text = typeof value === 'number' ? formatValue(parameter, value) : value;
  if (!parameter.choices) {
    return (
      <Field label={label}>
        <TextInput label={label} value={text} onText={onText} required />
      </Field>
    );
  }
  return (
    <Menu label={label} value={text} onChoose={onText}>
      {parameter.choices.map((choice) => (
        <option key={choice}>{choice}</option>
      ))}
    </Menu>
  );
}
