import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

function importsOf(file: string): string[] {
  const paths = [...readFileSync(file, 'utf8').matchAll(/ from '(\.[^']*?)(\.js)?'/g)];
  return paths
    .map(([, path]) => join(dirname(file), `${path}.ts`))
    .map((ts) => (existsSync(ts) ? ts : `${ts}x`));
}

function findCircles(graph: Map<string, string[]>): string[] {
  const [circles, done] = [[] as string[], new Set<string>()];
  const visit = (file: string, trail: string[]): void => {
    if (trail.includes(file))
      return void circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (done.has(file)) return;
    for (const next of graph.get(file) ?? []) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

it('has no source files that import each other, not even for types', () => {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.tsx?$/.test(name),
  );
  const graph = new Map(files.map((name) => [join('src', name), importsOf(join('src', name))]));
  expect(findCircles(graph)).toEqual([]);
  graph.get('src/dsp/engine/core/stream.ts')!.push('src/dsp/engine/block-runner.ts');
  expect(findCircles(graph)).not.toEqual([]);
});
