import type { AudioMonitor } from '../../src/control/pedal/audio-status.js';
import { createPedal } from '../../src/control/pedal/index.js';
import { ParameterStore } from '../../src/control/pedal/store.js';
import { createBackups } from '../../src/daemon/backup/index.js';
import { Overlay } from '../../src/daemon/backup/overlay.js';
import type { Config } from '../../src/daemon/config/index.js';
import { keepState, type Section } from '../../src/daemon/state/index.js';

/** A pedal as the daemon wires it, but with no sound and no ports. Close its `state`. */
export async function storedPedal(config: Config, dir: string, sections: Section[] = []) {
  const quiet = () => undefined;
  const warnings: string[] = [];
  const log = { debug: quiet, info: quiet, warn: (text: string) => void warnings.push(text), error: quiet };
  const pedal = createPedal(new ParameterStore(), {} as AudioMonitor, log);
  const { presets, mapper, store } = pedal;
  const overlay = new Overlay(config);
  overlay.follow((config) => {
    presets.configure(config.presets);
    mapper.configure(config.mappings, config.midi);
  });
  store.set(overlay.file.parameters, 'config');
  const state = await keepState(dir, pedal, [overlay, ...sections]);
  const backups = createBackups(pedal, state, overlay);
  /** All that a player could notice. */
  const seen = () => ({
    knobs: store.values(),
    sweep: presets.sound.sweep,
    current: [presets.current?.name, presets.edited, presets.place],
    presets: presets
      .list()
      .map(({ number, name, description, values, sweep }) => ({ number, name, description, values, sweep })),
    setLists: presets.shelf.setLists,
    mappings: mapper
      .bindings()
      .map(({ mapping, source }) => JSON.stringify([source, mapping.from, mapping.to, mapping.channel]))
      .sort(),
    settings: [overlay.config.midi, overlay.config.keys, overlay.config.led],
  });
  const file = () => Buffer.from(JSON.stringify(backups.make()));
  return { ...pedal, dir, overlay, state, backups, seen, file, warnings };
}
