/** Everything under /sallen, made from the tables of parameters and actions. */

import { UsageError } from '../../../base/errors.js';
import { KNOBS, SYMBOLS, type Knob } from '../../../dsp/parameters/knobs.js';
import { PARAMETER, type Parameter } from '../../../dsp/parameters/table.js';
import { formatValue, fromNormalised, toNormalised } from '../../../dsp/parameters/scale.js';
import { NO_NOTE } from '../../../dsp/parameters/targets.js';
import { describeValue } from '../../pedal/effect.js';
import { ACTIONS, type Action } from '../../pedal/actions.js';
import type { Pedal } from '../../pedal/index.js';
import type { Presets } from '../../presets/index.js';
import { setListMethods } from '../../presets/osc.js';
import { referenceTo } from '../../presets/preset.js';
import type { Origin, ParameterStore } from '../../pedal/store.js';
import { explainByName, parseKnobValue } from '../../pedal/values.js';
import { tunerMethods } from '../../listening/osc.js';
import { addressOf, PRESET_BUTTONS } from './addresses.js';
import { LIMITS, OscRefusal } from '../limits.js';
import { button, label, numberAt, POSITION, type Method } from './method.js';
import type { Argument } from '../wire/packet.js';

function position(store: ParameterStore, parameter: Parameter): number {
  return toNormalised(parameter, store.get(parameter.name));
}

function shortText(text: string): string {
  if (text.length > LIMITS.textLength)
    throw new OscRefusal(`its text is over ${LIMITS.textLength} characters`);
  return text;
}

function knobMethods(store: ParameterStore, knob: Knob): Method[] {
  const { name, parameter, min, max, unit } = knob;
  const onRequest = SYMBOLS.includes(knob);
  const title = onRequest ? `${parameter.label} as ${name}` : parameter.label;
  const valueOf = (args: Argument[]): number =>
    typeof args[0] === 'string' ? parseKnobValue(knob, shortText(args[0])) : numberAt(args, 0);
  const turn = (value: number, origin: Origin, how: 'turn' | 'turnNormalised' = 'turn'): string => {
    store[how](knob, value, origin);
    return describeValue(store, parameter.name);
  };
  const description = onRequest ? title : `${title}. ${parameter.description}`;
  const text = (): string => formatValue(parameter, store.get(parameter.name));
  const caption = label(addressOf(name, 'text'), `${title} as a label`, text);
  if (parameter.byNameOnly) {
    const byName: Method = {
      address: addressOf(name),
      description,
      slots: [{ type: 's', choices: () => [...(parameter.choices ?? [])] }],
      onRequest: true,
      read: () => [text()],
      write(args, origin) {
        if (typeof args[0] !== 'string') throw new UsageError(explainByName(parameter));
        return turn(valueOf(args), origin);
      },
    };
    return [byName, caption];
  }
  const methods: Method[] = [
    {
      address: addressOf(name),
      twin: addressOf(name, 'norm'),
      description,
      slots: [{ type: parameter.choices || parameter.whole ? 'i' : 'f', range: { min, max }, unit }],
      onRequest,
      read: () => [knob.fromParameter(store.get(parameter.name))],
      write: (args, origin) => turn(valueOf(args), origin),
    },
    {
      address: addressOf(name, 'norm'),
      twin: addressOf(name),
      description: `${parameter.label} from 0 to 1, along its curve`,
      slots: [POSITION],
      onRequest,
      read: () => [position(store, parameter)],
      write: (args, origin) => turn(numberAt(args, 0), origin, 'turnNormalised'),
    },
  ];
  if (onRequest) return methods;
  methods.push(caption);
  if (parameter.curve !== 'switch') return methods;
  const toggle = button(addressOf(name, 'toggle'), `Turns ${title} on or off`, (origin) =>
    turn(1 - store.get(parameter.name), origin),
  );
  return [...methods, toggle];
}

function xyMethod(store: ParameterStore): Method {
  const { cutoff, q } = PARAMETER;
  // What is not finite goes on as it is, for the store to drop and count.
  const along = (parameter: Parameter, x: number): number =>
    Number.isFinite(x) ? fromNormalised(parameter, x) : x;
  return {
    address: addressOf('xy'),
    description: `${cutoff.label} and ${q.label} from 0 to 1`,
    slots: [POSITION, POSITION],
    read: () => [position(store, cutoff), position(store, q)],
    write: (args, origin) => {
      store.set({ cutoff: along(cutoff, numberAt(args, 0)), q: along(q, numberAt(args, 1)) }, origin);
      return `${describeValue(store, 'cutoff')}; ${describeValue(store, 'q')}`;
    },
  };
}

function recall(presets: Presets, nameOrNumber: string | number): string {
  return `preset ${presets.recall(nameOrNumber).name}`;
}

function presetButton(presets: Presets, number: number): Method[] {
  const name = (): string | undefined => presets.list().find((each) => each.number === number)?.name;
  const press = button(addressOf('preset', number), `Recalls preset ${number}`, () =>
    recall(presets, number),
  );
  return [
    { ...press, read: () => [Number(presets.current?.number === number)] },
    label(addressOf('preset', number, 'text'), `The name of preset ${number}`, () => name() ?? ''),
  ];
}

function actionButton(pedal: Pedal, action: Action): Method {
  return button(addressOf(action.name), action.description, () => action.run(pedal).effect);
}

function presetMethods(presets: Presets): Method[] {
  const current = (): string => presets.current?.name ?? '';
  return [
    {
      address: addressOf('preset'),
      description: 'Recalls a preset by name, or by number from 1',
      slots: [{ type: 's', choices: () => presets.list().map(({ name }) => referenceTo(name)) }],
      onRequest: true,
      read: () => [referenceTo(current())],
      write: (args) => {
        const wanted = typeof args[0] === 'string' ? shortText(args[0]) : Math.round(numberAt(args, 0));
        // 0 is the release of a button that sent the number.
        return /^0([.,]0*)?$/.test(String(wanted)) ? undefined : recall(presets, wanted);
      },
    },
    label(addressOf('preset', 'text'), 'The name of the last preset recalled', current),
    ...Array.from({ length: PRESET_BUTTONS }, (_, index) => presetButton(presets, index + 1)).flat(),
  ];
}

/** `refresh` has the whole state sent again to whoever is named. */
export function createMethods(pedal: Pedal, refresh: (origin: Origin) => void): Method[] {
  const { store, presets, notes } = pedal;
  return [
    ...KNOBS.flatMap((knob) => knobMethods(store, knob)),
    xyMethod(store),
    ...tunerMethods(pedal),
    {
      address: addressOf('note'),
      description: 'The note that key sync follows, as a MIDI note number. It may be fractional',
      slots: [{ type: 'f', range: { min: 0, max: 127 }, unit: 'note' }],
      onRequest: true,
      read: () => (store.note === NO_NOTE ? [] : [store.note]),
      write: (args) => {
        notes.set(numberAt(args, 0));
        return store.get('sync') ? 'the note for sync' : 'the note for sync, but sync is off';
      },
    },
    ...presetMethods(presets),
    ...setListMethods(presets),
    ...ACTIONS.filter(({ guarded }) => !guarded).map((action) => actionButton(pedal, action)),
    button(addressOf('refresh'), 'Has the whole state sent again', (origin) => {
      refresh(origin);
      return 'the whole state was sent again';
    }),
  ];
}
