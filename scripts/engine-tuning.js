// What AssemblyScript's own optimiser leaves to do, given how V8 compiles WebAssembly. It changes no result.
import { Node, NodeKind } from 'assemblyscript';

const childrenOf = (node) =>
  Object.entries(node).filter(([, child]) => child instanceof Node || Array.isArray(child));
const continues = (node) =>
  node.kind === NodeKind.Continue || childrenOf(node).some(([, child]) => continues(child));

/**
 * Turns `for (a; b; c) body` into `a; if (b) do { body; c } while (b)`. V8 moves work out of a loop only if its body
 * always runs. Into any other loop it moves even what was written before it, which made the filter four times slower.
 */
function rotateLoops(node) {
  for (const [key, child] of childrenOf(node)) node[key] = rotateLoops(child);
  if (node.kind !== NodeKind.For || !node.condition || !node.incrementor || continues(node.body)) return node;
  const { initializer, condition, incrementor, body, range } = node;
  const round = Node.createBlockStatement([body, Node.createExpressionStatement(incrementor)], range);
  const loop = Node.createIfStatement(
    condition,
    Node.createDoStatement(round, condition, range),
    null,
    range,
  );
  return Node.createBlockStatement(initializer ? [initializer, loop] : [loop], range);
}

export class Tuning {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) rotateLoops(source.statements);
  }

  /**
   * Node 20 inlines nothing, and a call spills every register. So functions without a loop go inline. Those with one
   * stay apart, since V8 shares out the registers badly in a very long function.
   */
  afterCompile(module) {
    const { binaryen } = this;
    binaryen.setOptimizeLevel(3);
    binaryen.setShrinkLevel(0);
    binaryen.setFlexibleInlineMaxSize(600);
    binaryen.setOneCallerInlineMaxSize(30);
    binaryen.setLowMemoryUnused(true);
    module.optimize();
  }
}
