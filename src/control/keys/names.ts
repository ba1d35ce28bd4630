/** The kernel's key codes by name: in lower case, and without "KEY_". A rare one goes by number, as "code_464". */

import { UsageError } from '../../base/errors.js';
import { nearest } from '../../base/suggest.js';

const LAST_CODE = 0x2ff;

/** Runs of consecutive codes, each under its first. Mappings store these names, so a code keeps the one it has. */
const RUNS: Record<number, string> = {
  1: `esc 1 2 3 4 5 6 7 8 9 0 minus equal backspace tab q w e r t y u i o p leftbrace rightbrace enter
    leftctrl a s d f g h j k l semicolon apostrophe grave leftshift backslash z x c v b n m comma dot
    slash rightshift kpasterisk leftalt space capslock f1 f2 f3 f4 f5 f6 f7 f8 f9 f10 numlock
    scrolllock kp7 kp8 kp9 kpminus kp4 kp5 kp6 kpplus kp1 kp2 kp3 kp0 kpdot`,
  85: `zenkakuhankaku 102nd f11 f12 ro katakana hiragana henkan katakanahiragana muhenkan kpjpcomma
    kpenter rightctrl kpslash sysrq rightalt linefeed home up pageup left right end down pagedown
    insert delete macro mute volumedown volumeup power kpequal kpplusminus pause scale kpcomma
    hangeul hanja yen leftmeta rightmeta compose stop again props undo front copy open paste find cut
    help menu calc setup sleep wakeup file sendfile deletefile xfer prog1 prog2 www msdos coffee
    rotate_display cyclewindows mail bookmarks computer back forward closecd ejectcd ejectclosecd
    nextsong playpause previoussong stopcd record rewind phone iso config homepage refresh exit move
    edit scrollup scrolldown kpleftparen kprightparen new redo f13 f14 f15 f16 f17 f18 f19 f20 f21
    f22 f23 f24`,
  200: `playcd pausecd prog3 prog4 all_applications suspend close play fastforward bassboost print hp
    camera sound question email chat search connect finance sport shop alterase cancel brightnessdown
    brightnessup media switchvideomode kbdillumtoggle kbdillumdown kbdillumup send reply forwardmail
    save documents battery bluetooth wlan uwb unknown video_next video_prev brightness_cycle
    brightness_auto display_off wwan rfkill micmute`,
  256: 'btn_0 btn_1 btn_2 btn_3 btn_4 btn_5 btn_6 btn_7 btn_8 btn_9',
  272: 'btn_left btn_right btn_middle btn_side btn_extra btn_forward btn_back btn_task',
  288: `btn_trigger btn_thumb btn_thumb2 btn_top btn_top2 btn_pinkie btn_base btn_base2 btn_base3
    btn_base4 btn_base5 btn_base6`,
  303: `btn_dead btn_south btn_east btn_c btn_north btn_west btn_z btn_tl btn_tr btn_tl2 btn_tr2
    btn_select btn_start btn_mode btn_thumbl btn_thumbr`,
  320: `btn_tool_pen btn_tool_rubber btn_tool_brush btn_tool_pencil btn_tool_airbrush btn_tool_finger
    btn_tool_mouse btn_tool_lens btn_tool_quinttap btn_stylus3 btn_touch btn_stylus btn_stylus2
    btn_tool_doubletap btn_tool_tripletap btn_tool_quadtap btn_gear_down btn_gear_up`,
  352: `ok select goto clear power2 option info time vendor archive program channel favorites epg pvr mhp
    language title subtitle angle full_screen mode keyboard aspect_ratio pc tv tv2 vcr vcr2 sat sat2
    cd tape radio tuner player text dvd aux mp3 audio video directory list memo calendar red green
    yellow blue channelup channeldown first last ab next restart slow shuffle break previous digits
    teen twen videophone games zoomin zoomout zoomreset wordprocessor editor spreadsheet
    graphicseditor presentation database news voicemail addressbook messenger displaytoggle
    spellcheck logoff dollar euro frameback frameforward context_menu media_repeat`,
  544: 'btn_dpad_up btn_dpad_down btn_dpad_left btn_dpad_right',
  704: `btn_trigger_happy1 btn_trigger_happy2 btn_trigger_happy3 btn_trigger_happy4 btn_trigger_happy5
    btn_trigger_happy6 btn_trigger_happy7 btn_trigger_happy8`,
};

const NAMES = new Map(
  Object.entries(RUNS).flatMap(([first, run]) =>
    run.split(/\s+/).map((name, offset) => [Number(first) + offset, name] as const),
  ),
);
const KNOWN = [...NAMES.values()];

export function keyName(code: number): string {
  return NAMES.get(code) ?? `code_${code}`;
}

/** Takes a name in lower case, "code_109", or a number of two digits or more. Throws a UsageError. */
export function parseKeyName(given: string): string {
  if (KNOWN.includes(given)) return given;
  const code = Number(/^(?:code_|(?=\d\d))(\d+)$/.exec(given)?.[1]);
  if (code >= 1 && code <= LAST_CODE) return keyName(code);
  const near = nearest(given, KNOWN);
  const remedy = near
    ? `Did you mean "key ${near}"?`
    : '`sallen learn` finds the name of the key that you press.';
  throw new UsageError(`There is no key "${given}". ${remedy}`);
}
