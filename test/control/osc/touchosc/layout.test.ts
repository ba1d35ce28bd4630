import { inflateSync } from 'node:zlib';
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, it, vi } from 'vitest';
import { encodeLayout } from '../../../../src/control/osc/touchosc/document.js';
import { createLayout } from '../../../../src/control/osc/touchosc/layout.js';
import type { Pedal } from '../../../../src/control/pedal/index.js';
import { saveSetList } from '../../../../src/control/presets/setlists.js';
import { INITIAL_VALUES, PARAMETERS, STEPS } from '../../../../src/dsp/parameters/table.js';
import { until } from '../../../support/until.js';
import { startRig } from '../rig.js';

type Frame = Record<'x' | 'y' | 'w' | 'h', number>;

/** A node as the parser gives it. */
interface Xml {
  ID: string;
  type: string;
  properties: { property: { key: string; value: unknown }[] };
  values: { value: { key: string; default: string } | { key: string; default: string }[] };
  messages?: {
    osc: {
      send: string;
      connections: string;
      path: { partial: { value: string }[] };
      arguments: { partial: { value: string }[] };
    };
  };
  children?: { node: Xml[] };
}

const LISTS = ['node', 'property', 'partial'];
const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  isArray: (name) => LISTS.includes(name),
});

function read(presetNames: string[] = []): Xml {
  const xml = inflateSync(encodeLayout(createLayout(presetNames))).toString('utf8');
  expect(XMLValidator.validate(xml)).toBe(true);
  const { lexml } = parser.parse(xml);
  expect([lexml.version, lexml.node.length, lexml.node[0].type]).toEqual(['6', 1, 'GROUP']);
  return lexml.node[0];
}

const buttonNames = ({ presets }: Pedal) =>
  presets.list().flatMap(({ number, name }) => (number <= 16 ? name : []));
const childrenOf = (node: Xml): Xml[] => node.children?.node ?? [];
const all = (node: Xml): Xml[] => [node, ...childrenOf(node).flatMap(all)];
const addressOf = (node: Xml) => node.messages?.osc.path.partial.map(({ value }) => value).join('') ?? '';
const initial = (node: Xml, key: string) =>
  [node.values.value].flat().find((each) => each.key === key)?.default;

function frameOf(node: Xml): Frame {
  const frame = node.properties.property.find(({ key }) => key === 'frame')!.value as object;
  return Object.fromEntries(Object.entries(frame).map(([key, value]) => [key, Number(value)])) as Frame;
}

/** Each control that sends, with the labels that the eye gives it: the one lying on it, or those in its row. */
function labelled(root: Xml): { control: Xml; labels: Xml[] }[] {
  return all(root).flatMap((parent) => {
    const labels = childrenOf(parent).filter(({ type }) => type === 'LABEL');
    return childrenOf(parent)
      .filter(({ messages }) => messages?.osc.send === '1')
      .map((control) => {
        const inRow = labels.filter((label) => frameOf(label).y === frameOf(control).y);
        const lying = inRow.filter((label) => frameOf(label).x === frameOf(control).x);
        return { control, labels: lying.length > 0 ? lying : inRow };
      });
  });
}

describe('the file', () => {
  it('gives each node an ID of its own, and enables all ten connections', () => {
    const nodes = all(read());
    expect(new Set(nodes.map(({ ID }) => ID)).size).toBe(nodes.length);
    expect(new Set(nodes.flatMap(({ messages }) => messages?.osc.connections ?? []))).toEqual(
      new Set(['1111111111']),
    );
  });

  it('keeps each control within its parent and clear of the others, but for a caption on its button', () => {
    for (const parent of all(read())) {
      const { w, h } = frameOf(parent);
      const children = childrenOf(parent).map((child) => ({ type: child.type, ...frameOf(child) }));
      for (const [index, a] of children.entries()) {
        expect(Math.min(a.x, a.y, w - a.x - a.w, h - a.y - a.h)).toBeGreaterThanOrEqual(0);
        const overlaps = (b: Frame) =>
          a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
        if (parent.type === 'PAGER') continue;
        const caption = a.type === 'BUTTON' ? [[{ ...a, type: 'LABEL' }]] : [];
        expect([[], ...caption]).toContainEqual(children.slice(index + 1).filter(overlaps));
      }
    }
  });

  it("keeps a preset's name as text, whatever it holds", () => {
    const name = 'Wäh ]]><node/> & "co"';
    const texts = all(read([name, 'bell\x07'])).map((node) => initial(node, 'text'));
    expect(texts).toEqual(expect.arrayContaining([name, 'bell\ufffd']));
  });
});

describe('played against the pedal', () => {
  it('moves with each fader and switch the parameter that its label names, and no other', async () => {
    const { peer, store } = await startRig();
    const phone = await peer();
    const controls = labelled(read());
    for (const { name, label, min, max } of PARAMETERS.filter(
      (each) => !each.byNameOnly && !STEPS.includes(each),
    )) {
      const [{ control, labels }, ...twins] = controls.filter((each) =>
        each.labels.some((text) => initial(text, 'text') === label),
      );
      expect(twins).toEqual([]);
      for (const [position, value] of [
        [0, min],
        [1, max],
      ]) {
        store.set(INITIAL_VALUES, 'test');
        await phone.play(addressOf(control), position);
        const swept = name === 'pedal' && { cutoff: [20, 20_000][position] };
        expect(store.values()).toEqual({ ...INITIAL_VALUES, ...swept, [name]: expect.closeTo(value, 6) });
      }
      if (name !== 'bypass') expect(addressOf(labels[1])).toBe(addressOf(control).replace('/norm', '/text'));
    }
  });

  it('has an upright fader under the number of each step, and shows what each slot moves', () => {
    const nodes = all(read());
    for (const [index, { name }] of STEPS.entries()) {
      const at = nodes.findIndex((node) => addressOf(node) === `/sallen/${name}/norm`);
      const [number, bar] = [frameOf(nodes[at - 1]), frameOf(nodes[at])];
      expect([initial(nodes[at - 1], 'text'), number.x, bar.h > bar.w]).toEqual([
        `${index + 1}`,
        bar.x,
        true,
      ]);
    }
    expect(nodes.map(addressOf)).toContain('/sallen/mod4/target/text');
  });

  it('has nothing narrower than a thumb: 50 of its 640 units, or 30 points of a phone', () => {
    const sizes = labelled(read()).map(({ control }) => Math.min(frameOf(control).w, frameOf(control).h));
    const tabs = all(read())
      .filter(({ type }) => type === 'PAGER')
      .map((pager) => frameOf(pager).w / childrenOf(pager).length);
    expect(Math.min(...sizes, ...tabs)).toBeGreaterThanOrEqual(50);
  });

  it('has cutoff across the pad and resonance up it', async () => {
    const { peer, store } = await startRig();
    const pad = all(read()).find(({ type }) => type === 'XY')!;
    const finger: Record<string, number> = { x: 1, y: 0 };
    await (
      await peer()
    ).play(addressOf(pad), ...pad.messages!.osc.arguments.partial.map(({ value }) => finger[value]));
    expect(store.values()).toMatchObject({ cutoff: 20_000, q: 0.5 });
  });

  it('does with each button what its caption says', async () => {
    const { peer, pedal } = await startRig();
    const phone = await peer();
    const names = buttonNames(pedal);
    const controls = labelled(read(names));
    const press = async (caption: string) => {
      const { control } = controls.find(({ labels }) =>
        labels.some((label) => initial(label, 'text') === caption),
      )!;
      for (const value of [1, 0]) await phone.play(addressOf(control), value);
      return pedal.presets.current?.name;
    };
    for (const name of names) expect(await press(name)).toBe(name);
    expect([await press('Previous'), await press('Next')]).toEqual(names.slice(-2));
    const tap = vi.spyOn(pedal.tempo, 'tap');
    await press('Tap');
    expect(tap).toHaveBeenCalledOnce();
    await press('Refresh from the pedal');
    expect(pedal.mapper.lastMessage?.effect).toMatch(/state was sent again/);
  });

  it('starts the set list, shows the song and the next, and takes back a step', async () => {
    const { peer, pedal, store } = await startRig({ feedback: 'sender' });
    const phone = await peer();
    const stage = childrenOf(childrenOf(read())[0]).find((page) =>
      page.properties.property.some(({ key, value }) => key === 'tabLabel' && value === 'Stage'),
    )!;
    const press = async (caption: string) => {
      const { control } = labelled(stage).find(({ labels }) => initial(labels[0], 'text') === caption)!;
      for (const value of [1, 0]) await phone.play(addressOf(control), value);
    };
    pedal.presets.apply(saveSetList(pedal.presets.shelf, 'Friday', ['growl', 'auto-wah']));
    pedal.presets.use('Friday');
    await press('First song');
    const labels = childrenOf(stage).filter(({ type, messages }) => type === 'LABEL' && messages);
    const shown = () => labels.map((label) => phone.at(addressOf(label)).at(-1)?.[0]).join();
    await until(() => shown() === 'Friday,1/2,growl,auto-wah');

    const q = store.get('q');
    store.set({ q: 17 }, 'web:1');
    await press('Undo');
    expect(store.get('q')).toBe(q);
    await press('Redo');
    expect(store.get('q')).toBe(17);
  });

  it("has the tuner's note, and a needle that sends nothing", () => {
    const sends = new Map(all(read()).map((node) => [addressOf(node), node.messages?.osc.send]));
    expect(['display', 'needle', 'norm'].map((part) => sends.get(`/sallen/tuner/${part}`))).toEqual([
      '0',
      '0',
      '1',
    ]);
  });

  it('gets feedback for every control that shows something, equal to what it shows at first', async () => {
    const { peer, pedal } = await startRig({ feedback: 'sender' });
    const phone = await peer();
    const actions = /\/(tap|refresh|next|previous|undo|redo|measure|song)$/;
    const showing = all(read(buttonNames(pedal))).filter(
      (node) => node.messages && !actions.test(addressOf(node)),
    );
    phone.send('/ping');
    await until(() => showing.every((node) => phone.at(addressOf(node)).length > 0));
    for (const node of showing) {
      const shown = node.messages!.osc.arguments.partial.map(({ value: key }) =>
        key === 'text' ? initial(node, key) : Math.fround(Number(initial(node, key))),
      );
      expect(phone.at(addressOf(node))).toEqual([shown]);
    }
  });
});
