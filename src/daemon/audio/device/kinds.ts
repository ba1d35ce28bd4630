/** What kind of card this is, from what the kernel and the sound server say of its bus and its driver. */

import type { DeviceKind } from '../../../control/pedal/setup-status.js';
import type { Card } from './cards.js';

export interface Traits {
  bus: string;
  /** The names of the driver and of its module, and the card's id and name as the driver sets them. */
  driver: string;
  place: string;
  /** udev's word. It calls every card on a platform bus "internal", a HAT too. */
  formFactor: string;
  onRaspberryPi: boolean;
}

const HDMI_DRIVERS = /vc4.?hdmi|bcm2835.hdmi|HDA (ATI HDMI|NVidia|Intel HDMI)/i;
const ON_BOARD_DRIVERS = /bcm2835|hda.intel|\b(snd.)?sof\b|snd_sof|\b(snd_)?acp/i;
/** Drivers with no sockets of their own. They stand wherever the sound server puts them. */
const SOFTWARE_DRIVERS = /loopback|aloop|dummy|gadget/i;
const HAT_DRIVERS = /snd.?rpi|snd.soc.rpi|hifiberry|iqaudio|pisound|audioinjector|justboom/i;
/** The node of the device tree that a HAT's overlay fills in. */
const HAT_PLACE = /soc([@_]\w+)?[:_]sound/;

export function kindOf({ bus, driver, place, formFactor, onRaspberryPi }: Traits): DeviceKind {
  if (formFactor === 'webcam') return 'webcam';
  if (bus === 'bluetooth') return 'bluetooth';
  // Some desktop boards and docks have their sound on USB inside, and udev says so.
  if (bus === 'usb') return formFactor === 'internal' ? 'built-in' : 'usb';
  if (HDMI_DRIVERS.test(driver)) return 'hdmi';
  if (HAT_DRIVERS.test(driver)) return 'hat';
  if (ON_BOARD_DRIVERS.test(driver)) return 'built-in';
  if (SOFTWARE_DRIVERS.test(driver)) return formFactor === 'internal' ? 'built-in' : 'card';
  if (HAT_PLACE.test(place) || (onRaspberryPi && place.startsWith('platform'))) return 'hat';
  // A card in a slot is behind a bridge, so its path is longer.
  const onBoard = /^platform|^pci0000:00\/[^/]+$/.test(place);
  return onBoard || formFactor === 'internal' ? 'built-in' : 'card';
}

export function traitsOf({ driver, id, name, place, camera, onRaspberryPi }: Card): Traits {
  const bus = /usb/i.test(driver) || /\/usb\d+\//.test(place) ? 'usb' : '';
  return { bus, driver: `${driver} ${id} ${name}`, place, formFactor: camera ? 'webcam' : '', onRaspberryPi };
}
