/** The daemon words its advice for a terminal. Whoever reads the panel cannot type a flag. */

/** What takes the place of a sentence that names the flag. Without an entry, the sentence is left out. */
const INSTEAD: Partial<Record<string, string>> = {
  '--input-device': 'Choose another interface.',
  '--output-device': 'Choose another output.',
  '--input': 'Choose another instrument input on the Set-up page.',
  '--frames': 'Choose a longer buffer on the Set-up page.',
  '--rate': 'Choose another interface, or change the rate in the configuration file.',
  '--forget': 'To let all of the file count, press "Follow the configuration file" under "After a restore".',
};

/** A device's name stands in quotes, and may hold full stops and dashes. */
const QUOTED = /"[^"]*"/g;
const SENTENCE = /(?:"[^"]*"|[^])+?(?:\.(?: |$)|$)/g;
const FLAG = /(?<!\S)--[a-z][a-z-]*/;
/** A sentence with this ending is whole without it. */
const DEVICE_ENDING = /(?: or)? with(?:out)? --device\.$/;
const SEE_DEVICES = '"sallen devices" lists the names.';

function reword(given: string): string | undefined {
  const sentence = given.trim().replace(DEVICE_ENDING, '.');
  if (sentence === SEE_DEVICES) return undefined;
  const flag = FLAG.exec(sentence.replace(QUOTED, ''))?.[0];
  return flag === undefined ? sentence : INSTEAD[flag];
}

/** Keeps the cause, and gives the panel's own remedy in place of a flag. */
export function withoutFlags(text: string): string {
  return (text.match(SENTENCE) ?? []).flatMap((sentence) => reword(sentence) ?? []).join(' ') || text;
}
