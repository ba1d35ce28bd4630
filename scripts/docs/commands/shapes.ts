/** What each command prints with --json, read from the types of the values that it prints. */

import { dirname, resolve } from 'node:path';
import ts from 'typescript';

export interface Shape {
  /** The function that prints it, which tells a command's several answers apart. */
  printer: string;
  type: string;
}

export interface Shapes {
  /** By the command's file in src/cli, without its extension. */
  answers: Map<string, Shape[]>;
  /** The types that occur more than once, which `answers` gives by name. */
  shared: Map<string, string>;
}

/** A record with more optional fields than this is written without their names. */
const LONG_RECORD = 12;

const pathOf = (file: string): string => resolve('src/cli', `${file}.ts`);

/** The value in `show(flags, VALUE, lines)`, or in `JSON.stringify(VALUE, null, 2)`. */
function printedValue(node: ts.Node): ts.Expression | undefined {
  if (!ts.isCallExpression(node) || node.arguments.length !== 3) return undefined;
  return { show: node.arguments[1], 'JSON.stringify': node.arguments[0] }[node.expression.getText()];
}

function printedValues(node: ts.Node): ts.Expression[] {
  const value = printedValue(node);
  const found = value ? [value] : [];
  node.forEachChild((child) => void found.push(...printedValues(child)));
  return found;
}

/** Writes types as TypeScript does, with every field spelled out and with its comment. */
class Writer {
  readonly shared = new Map<string, string>();
  private readonly uses = new Map<ts.Type, number>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** Call it for every type before the first `write`. */
  count(type: ts.Type): void {
    const uses = (this.uses.get(type) ?? 0) + 1;
    this.uses.set(type, uses);
    if (uses === 1 || !this.nameOf(type)) for (const part of this.partsOf(type)) this.count(part);
  }

  write(type: ts.Type): string {
    const name = this.nameOf(type);
    if (!name || this.uses.get(type) === 1) return this.spell(type);
    if (!this.shared.has(name)) {
      // Claimed first, for a type that holds itself.
      this.shared.set(name, '');
      this.shared.set(name, this.spell(type));
    }
    return name;
  }

  private isList(type: ts.Type): type is ts.TypeReference {
    return this.checker.isArrayType(type) || this.checker.isTupleType(type);
  }

  private isRecord(type: ts.Type): boolean {
    return (type.isIntersection() || (type.flags & ts.TypeFlags.Object) !== 0) && !this.isList(type);
  }

  /** A generic name, such as Partial, does not say which type is meant. */
  private nameOf(type: ts.Type): string | undefined {
    if (!this.isRecord(type) || type.aliasTypeArguments) return undefined;
    return type.aliasSymbol?.name ?? (type.isClassOrInterface() ? type.symbol.name : undefined);
  }

  private partsOf(type: ts.Type): readonly ts.Type[] {
    const { checker } = this;
    if (type.isUnion()) return type.types;
    if (this.isList(type)) return checker.getTypeArguments(type);
    if (!this.isRecord(type)) return [];
    const fields = type.getProperties().map((field) => checker.getTypeOfSymbol(field));
    return [...fields, ...checker.getIndexInfosOfType(type).map((index) => index.type)];
  }

  private spell(type: ts.Type): string {
    if (type.isUnion()) return this.union(type.types);
    if (this.isRecord(type)) return this.record(type);
    if (!this.isList(type)) return this.checker.typeToString(type);
    const parts = this.partsOf(type).map((part) => this.write(part));
    return this.checker.isTupleType(type) ? `[${parts.join(', ')}]` : `(${parts[0]})[]`;
  }

  /** Sorted, since the compiler's own order depends on which file it read first. */
  private union(types: ts.Type[]): string {
    const written = types.filter((type) => !isUndefined(type)).map((type) => this.write(type));
    const isBoolean = written.includes('true') && written.includes('false');
    const parts = new Set(
      written.map((part) => (isBoolean && /^(true|false)$/.test(part) ? 'boolean' : part)),
    );
    const nullable = parts.delete('null');
    return [...[...parts].sort(), ...(nullable ? ['null'] : [])].join(' | ');
  }

  private record(type: ts.Type): string {
    const { checker } = this;
    const properties = type.getProperties().filter((field) => !isUndefined(checker.getTypeOfSymbol(field)));
    // Only the fields of a Record<Name, …> are declared nowhere.
    if (properties.length > 0 && properties.every((field) => !field.declarations?.length)) {
      if (properties.length > LONG_RECORD && properties[0].flags & ts.SymbolFlags.Optional)
        return `{ [name: string]: ${this.write(checker.getTypeOfSymbol(properties[0]))} }`;
      properties.sort((a, b) => (a.name < b.name ? -1 : 1));
    }
    const fields = properties.map((field) => {
      const held = checker.getTypeOfSymbol(field);
      // JSON leaves out a field that is undefined.
      const mark = held.isUnion() && held.types.some(isUndefined) ? '?' : '';
      const comment = ts.displayPartsToString(field.getDocumentationComment(checker));
      const lines = comment ? comment.split('\n').map((line) => `// ${line}\n`) : [];
      return `${lines.join('')}${JSON.stringify(field.name)}${mark}: ${this.write(held)};`;
    });
    const open = checker
      .getIndexInfosOfType(type)
      // Record<string, never> is how TypeScript spells an object with no fields.
      .filter((index) => (index.type.flags & ts.TypeFlags.Never) === 0)
      .map((index) => `[name: string]: ${this.write(index.type)};`);
    const body = [...fields, ...open].join('\n');
    return body.includes('//') ? `{\n${body}\n}` : `{ ${body} }`;
  }
}

function isUndefined(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Undefined) !== 0;
}

export function jsonShapes(files: readonly string[]): Shapes {
  const path = resolve('tsconfig.json');
  const { config } = ts.readConfigFile(path, (name) => ts.sys.readFile(name)) as { config: unknown };
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(path));
  const program = ts.createProgram(files.map(pathOf), options);
  const checker = program.getTypeChecker();
  const writer = new Writer(checker);

  const printed = files.map((file) => {
    const source = program.getSourceFile(pathOf(file));
    if (!source) throw new Error(`There is no ${pathOf(file)}.`);
    // A function may print the same type at several places, and so may several functions.
    const printers = new Map<ts.Type, string>();
    for (const value of printedValues(source)) {
      const type = checker.getWidenedType(checker.getTypeAtLocation(value));
      const printer = ts.findAncestor(value, ts.isFunctionDeclaration)?.name?.text ?? '';
      if (!printers.has(type)) writer.count(type);
      printers.set(type, printers.get(type) ?? printer);
    }
    return { file, printers };
  });
  const answers = printed.map(({ file, printers }): [string, Shape[]] => [
    file,
    [...printers].map(([type, printer]) => ({ printer, type: writer.write(type) })),
  ]);
  return { answers: new Map(answers), shared: writer.shared };
}
