/** Lays out a control for every row of the parameter table. */

import { GROUPS, PARAMETERS, type ParameterName } from '../dsp/parameters/table.js';
import { createControl } from './controls.js';
import { byId, create } from './dom.js';
import type { Link } from './link.js';
import type { View } from './view.js';

/** A narrow screen shows one group at a time, chosen by a radio button that looks like a tab. */
function createGroup(id: keyof typeof GROUPS): void {
  const title = GROUPS[id];
  const controls = create('div', { id, class: 'controls' });
  const group = create('section', { 'aria-label': title }, create('h2', {}, title), controls);
  const radio = create('input', { type: 'radio', name: 'group' });
  radio.addEventListener('change', () => {
    for (const each of byId('groups').children) each.classList.toggle('chosen', each === group);
  });
  radio.checked = group.classList.toggle('chosen', byId('groups').childElementCount === 0);
  byId('tabs').append(create('label', { 'data-group': id }, radio, create('span', {}, title)));
  byId('groups').append(group);
  group.dataset.group = id;
}

export function createRack(link: Link): View {
  for (const id of Object.keys(GROUPS)) createGroup(id as keyof typeof GROUPS);
  const controls = PARAMETERS.map((parameter) => {
    const place = byId(parameter.group);
    const control = createControl(parameter, link);
    place.append(control.element);
    place.parentElement?.style.setProperty('--columns', String(Math.ceil(place.childElementCount / 2)));
    return control;
  });
  return (state) => {
    for (const control of controls) control.show(state);
    for (const tab of byId('tabs').querySelectorAll('label')) {
      tab.classList.toggle(
        'active',
        Boolean(state.parameters[`${tab.dataset.group}.depth` as ParameterName]),
      );
    }
  };
}
