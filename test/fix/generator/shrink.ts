// Makes a failing program smaller, by leaving out parts of it for as long as it fails in the same way.
import ts from 'typescript';
import type { Fixer } from './fixer.js';
import type { Program } from './program.js';
import { tryProgram, type Trial } from './trial.js';

/** `Output`, or the class of the error. */
const kindOf = ({ outcome, symptom }: Trial) => outcome === 'differs' && symptom.split(':')[0];

/** Smaller versions of a file: first by whole statements, then by their parts. */
function reductions(text: string, isFine: boolean): string[] {
  const source = ts.createSourceFile('file.js', text, ts.ScriptTarget.Latest, true);
  const found: string[] = [];
  const replace = (node: ts.Node, by: string, end = node.end) =>
    found.push((text.slice(0, node.getStart()) + by + text.slice(end)).replaceAll(/^\s*\n/gm, ''));
  // Leaving out a name that is still used would only cost a run.
  const isUsed = (node: ts.Node): boolean => {
    if (ts.isVariableStatement(node)) return node.declarationList.declarations.some(isUsed);
    const { name } = node as ts.NamedDeclaration;
    if (!name || !ts.isIdentifier(name) || !/\d$/.test(name.text)) return false;
    return new RegExp(`\\b${name.text}\\b`).test(text.slice(0, node.pos) + text.slice(node.end));
  };
  const visit = (node: ts.Node) => {
    const { parent } = node;
    const isArgument = ts.isCallExpression(parent) && parent.expression !== node;
    if (
      ts.isStatement(node) ||
      ts.isClassElement(node) ||
      ts.isObjectLiteralElement(node) ||
      ts.isImportSpecifier(node) ||
      ts.isBindingElement(node) ||
      ts.isArrayLiteralExpression(parent)
    ) {
      if (!isUsed(node)) replace(node, '', node.end + (text[node.end] === ',' ? 1 : 0));
    }
    if (ts.isImportDeclaration(node) && !isFine)
      node.importClause?.namedBindings?.forEachChild((part) => ts.isImportSpecifier(part) && visit(part));
    if (!isFine) return;
    const isValue =
      ts.isReturnStatement(parent) || ('initializer' in parent && parent.initializer === node) || isArgument;
    if (isValue && node.getWidth() > 1) replace(node, '1');
    ts.forEachChild(node, visit);
  };
  source.statements.forEach(visit);
  return found;
}

export async function shrink(program: Program, fix: Fixer): Promise<Program> {
  const kind = kindOf(await tryProgram(program, fix));
  if (!kind) return program;
  let smallest = program;
  const accept = async (files: Program['files'], isUnsafe = smallest.isUnsafe) => {
    const stillFails = kindOf(await tryProgram({ files, isUnsafe }, fix)) === kind;
    if (stillFails) smallest = { files, isUnsafe };
    return stillFails;
  };
  if (program.isUnsafe) await accept(program.files, false);
  // Users come before what they use: `main` first, and each file from its end.
  const sources = Object.keys(program.files)
    .filter((file) => /\.c?js$/.test(file))
    .reverse();
  for (const isFine of [false, true, false]) {
    for (const file of sources.filter((one) => one in smallest.files)) {
      const others = Object.entries(smallest.files).filter(([one]) => one !== file);
      if (file !== 'main.js' && (await accept(Object.fromEntries(others)))) continue;
      let versions = reductions(smallest.files[file], isFine);
      for (let index = versions.length - 1; index >= 0; index--) {
        if (index >= versions.length || !(await accept({ ...smallest.files, [file]: versions[index] }))) continue;
        versions = reductions(smallest.files[file], isFine);
      }
    }
  }
  return smallest;
}
