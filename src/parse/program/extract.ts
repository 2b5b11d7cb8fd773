// One file's bytes -> Program.
import { SyntaxKind, ts } from 'ts-morph';
import { decode } from '../../base/encoding.js';
import type { ParseOptions } from '../../model/facts.js';
import {
  forEachPart,
  literal,
  NOTHING,
  type Code,
  type Program,
  type Statement,
  type VariableCode,
} from '../../model/program.js';
import { isInModuleBody } from '../imports/awaited.js';
import { findGlobs } from '../imports/globs.js';
import { findImportSites } from '../imports/specifiers.js';
import { ExpressionNaming } from '../names/expressions.js';
import { needsOf } from '../needs/statements.js';
import { Source } from '../source.js';
import { contains, hasModifier, nameOf } from '../syntax/nodes.js';
import { lowerClass, lowerFunction } from './callables.js';
import { markExposures } from './exposures.js';
import { lowerExpression } from './expressions.js';
import { Slots, type Lowering } from './lowering.js';
import { lowerStatement } from './statements.js';

/** Null if the file has a syntax error or nests too deeply to be simulated. */
export function extractProgram(bytes: Uint8Array, options: ParseOptions): Program | null {
  try {
    const source = new Source(decode(bytes).text, options);
    return source.syntaxError ? null : programOf(source);
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

function programOf(source: Source): Program {
  const sites = findImportSites(source);
  const to: Lowering = {
    source,
    naming: new ExpressionNaming(source, sites),
    slots: new Slots(source),
    globs: new Map([...findGlobs(source).keys()].map((node, index) => [node, index])),
    expression: (node) => lowerExpression(to, node),
    statement: (node) => lowerStatement(to, node),
    function: (node) => lowerFunction(to, node),
    class: (node) => lowerClass(to, node),
  };
  const slots = new Map(
    [...source.outline.moduleScope.all()]
      .filter(
        ({ kind, isAmbient, declaration }) =>
          !isAmbient && (kind !== 'import' || ts.isImportEqualsDeclaration(declaration)),
      )
      .map((variable) => [variable.name, to.slots.of(variable)]),
  );
  const addDefault = (node: ts.Node, variable: Pick<VariableCode, 'kind' | 'hoisted' | 'livesOnExports'>): number => {
    const slot = to.slots.add({ name: 'default', depth: 0, at: source.placeOf(node), ...variable });
    slots.set('default', slot);
    return slot;
  };

  const lowerTopLevel = (statement: ts.Statement): Code => {
    if (ts.isExportAssignment(statement)) {
      const value = to.expression(statement.expression);
      if (statement.isExportEquals)
        return { op: 'set', object: { op: 'global', name: 'module' }, key: literal('exports'), value };
      return { op: 'declare', slot: addDefault(statement, { kind: 'lexical', livesOnExports: true }), value };
    }
    if (!hasModifier(statement, SyntaxKind.DefaultKeyword) || (statement as ts.DeclarationStatement).name)
      return to.statement(statement);
    if (ts.isClassDeclaration(statement))
      return { op: 'declare', slot: addDefault(statement, { kind: 'class' }), value: to.class(statement) };
    if (ts.isFunctionDeclaration(statement))
      addDefault(statement, { kind: 'function', hoisted: to.function(statement) });
    return NOTHING;
  };
  const awaitsAtLoad = source.outline.awaits.filter((node) => isInModuleBody(node, source));
  const statementOf = (node: ts.Statement): Statement[] => {
    const code = lowerTopLevel(node);
    const steps = (code.op === 'sequence' ? code.parts : [code]).filter((step) => step !== NOTHING);
    const name = ts.isFunctionDeclaration(node) && node.body ? (node.name ? nameOf(node.name) : 'default') : undefined;
    const slot = name === undefined ? undefined : slots.get(name);
    const awaits = awaitsAtLoad.some((one) => contains(node, one)) || undefined;
    return steps.length > 0 || slot !== undefined ? [{ at: source.placeOf(node), steps, awaits, slot }] : [];
  };
  const statements = new Map(
    source.file.statements
      .filter((statement) => !source.runsPerInstance(statement) || ts.isImportDeclaration(statement))
      .flatMap((node) => statementOf(node).map((statement) => [node, statement] as const)),
  );
  const lowered = { statements: [...statements.values()], variables: to.slots.variables, slots: [...slots] };
  const [needs, imports] = [needsOf(to.naming, sites, statements, lowered), markExposures(lowered)];
  forEachPart(lowered, encodeBodies);
  return {
    ...lowered,
    needs,
    imports,
    inlinesConstants: source.isTypeScript && !source.options.isolatedModules,
  };
}

function encodeBodies(code: Code): void {
  if (code.op === 'function') code.body = JSON.stringify(code.body);
  else forEachPart(code, encodeBodies);
}
