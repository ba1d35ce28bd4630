import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { commandsPage } from '../scripts/docs/commands/page.js';

let page: string;
beforeAll(async () => void (page = await commandsPage()));

const sectionOf = (command: string) => page.split(/^## /m).find((part) => part.startsWith(`${command}\n`));

test('docs/reference/commands.md is what `npm run docs` makes from the code', () => {
  expect(readFileSync('docs/reference/commands.md', 'utf8')).toBe(page);
});

test('the reference spells out what --json prints', () => {
  expect(sectionOf('sallen latency')).toMatch(/frames: number;.*bursts: number\[\];/s);
  expect(sectionOf('sallen doctor')).toMatch(
    /findings: {.*level: 'fail' \| 'ok' \| 'warn';.*remedy\?: string;/s,
  );
  expect(sectionOf('sallen restore')).toContain('```text\n{}\n```');
  expect(page).not.toMatch(/(: |^)(any|unknown|object|never)(\[\])?(;| }|$)/m);
});
