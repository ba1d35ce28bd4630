/** Prints what the daemon answered. Names in it come from devices and the network, and must stay text. */

/** Controls, which could steer the terminal, and marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Writes each such character as its JSON escape, so JSON stays the same JSON. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Pads every cell but a row's last to the width of its column. */
export function columns(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (row: string[]): string[] => row.map((cell, column) => cell.padEnd(width(column)));
  return rows.map((row) => pad(row).join('  ').trimEnd());
}

/** Prints `answer` with --json, and `lines` otherwise. */
export function show({ json }: { json?: boolean }, answer: unknown, lines: string[]): void {
  const shown = json ? JSON.stringify(answer, null, 2).split('\n') : lines;
  process.stdout.write(shown.map((line) => `${printable(line)}\n`).join(''));
}
