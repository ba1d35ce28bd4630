/** One line of the result. `met` is left out where there is no target. */
export interface Row {
  measure: string;
  result: string;
  target?: string;
  met?: boolean;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A row whose target is a ceiling on `value`. */
export function atMost(measure: string, value: number, ceiling: number, unit: string, detail = ''): Row {
  const result = `${Number(value.toPrecision(3))}${unit}${detail && ` (${detail})`}`;
  return { measure, result, target: `${ceiling > 0 ? '≤ ' : ''}${ceiling}${unit}`, met: value <= ceiling };
}

export function toMarkdown(rows: Row[]): string {
  const verdict = (met?: boolean): string => (met === undefined ? '' : met ? 'met' : '**missed**');
  const cells = [
    ['Measure', 'Result', 'Target', ''],
    ...rows.map(({ measure, result, target = '', met }) => [measure, result, target, verdict(met)]),
  ];
  const widths = cells[0].map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const lines = cells.toSpliced(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return lines
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
