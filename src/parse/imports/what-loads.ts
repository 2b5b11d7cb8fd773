import { SyntaxKind, ts } from 'ts-morph';
import type { ImportedName, ImportFact, LoadCondition } from '../../model/facts.js';
import { importRef, memberRef } from '../../model/refs.js';
import { isConditional } from '../calls/top-level-details.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { guardsOf } from '../syntax/guards.js';
import { isReassigned } from '../syntax/left-hand-side.js';
import {
  accessChain,
  accessedKey,
  callOf,
  hasModifier,
  importedNameOf,
  isAccess,
  keyText,
  literalKey,
  propertyOf,
  statementOf,
  wrapped,
} from '../syntax/nodes.js';
import { ownerOf } from '../timing/at-load.js';
import { isCaught, promiseAround } from '../timing/promises.js';
import { isAwaitedAtLoad, isInModuleBody } from './awaited.js';
import { dependsOnSide, findServerParts } from './server-parts.js';
import type { ImportSite } from './specifiers.js';
import { ValueDemand } from './value-demand.js';

type Loading = Pick<
  ImportFact,
  'loads' | 'names' | 'conditions' | 'calledAtLoad' | 'optional' | 'isConditional' | 'isThunk' | 'isPlainlyBound'
>;
type ImportBinding = ts.ImportClause | ts.NamespaceImport | ts.ImportSpecifier | ts.ImportEqualsDeclaration;

const DATA_TYPES: readonly string[] = ['text', 'bytes', 'file'];

export function importFacts(source: Source, naming: Naming, sites: readonly ImportSite[]): ImportFact[] {
  const uses = new ValueDemand(source, naming);
  const loadingOf = ({ node }: ImportSite, index: number): Loading => {
    if (ts.isImportDeclaration(node)) return importDeclaration(node, source, uses);
    if (ts.isImportEqualsDeclaration(node)) return boundImport([node], node.isTypeOnly, source, uses);
    if (ts.isExportDeclaration(node)) return reExport(node, index, source);
    if (ts.isCallExpression(node)) return importCall(node, source, uses);
    return { loads: 'never', names: [{ name: '*', use: 'type', typeOnly: true }] };
  };

  const serverParts = findServerParts(source, sites);
  const facts = sites.map((site, index) => {
    const { node, specifier, syntax } = site;
    const fact: ImportFact = { ...source.placeOf(node), specifier, syntax, ...loadingOf(site, index) };
    const statementLine = source.placeOf(statementOf(node)).line;
    if (statementLine !== fact.line) fact.statementLine = statementLine;
    if (isTypeOnlyStatement(node)) fact.isTypeOnly = true;
    const added = source.addedAt(node.end);
    if (added) fact.turn = added.turn;
    if (isTakenAsData(node)) fact.isInert = true;
    if (fact.loads !== 'never' && source.runsInBrowser(node)) fact.loads = 'later';
    if (ts.isCallExpression(node) && dependsOnSide(node, source)) fact.isForOneSide = true;
    if (serverParts?.drops(site)) fact.droppedBy = serverParts.framework;
    const isIsland = ({ name, local = name }: ImportedName): boolean => source.component!.islands.has(local);
    if (source.component && (source.runsInBrowser(node) || fact.names.some(isIsland))) fact.isForBrowser = true;
    return fact;
  });
  for (const { specifier, offset } of source.component?.externalScripts ?? []) {
    facts.push({ ...source.placeAt(offset), specifier, syntax: 'import', loads: 'always', names: [] });
  }
  return facts;
}

function importDeclaration({ importClause }: ts.ImportDeclaration, source: Source, uses: ValueDemand): Loading {
  if (!importClause) return { loads: 'always', names: [] };
  const { name, namedBindings, phaseModifier } = importClause;
  const bindings: ImportBinding[] = name ? [importClause] : [];
  if (namedBindings) bindings.push(...(ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings]));
  const loading = boundImport(bindings, phaseModifier === SyntaxKind.TypeKeyword, source, uses);
  return phaseModifier === SyntaxKind.DeferKeyword ? { loads: 'later', names: loading.names } : loading;
}

function boundImport(bindings: ImportBinding[], isTypeOnly: boolean, source: Source, uses: ValueDemand): Loading {
  const conditions: LoadCondition[] = [];
  let isValue = false;
  const names = bindings.map((binding): ImportedName => {
    const name = importedNameOf(binding);
    if (isTypeOnly || (ts.isImportSpecifier(binding) && binding.isTypeOnly)) {
      return { name, use: 'type', typeOnly: true };
    }
    const use = uses.of(variableOf(binding.name!)!);
    isValue ||= use.isValue;
    for (const condition of use.conditions) conditions.push(condition);
    return { name, use: use.use, ...localOf(binding.name, name) };
  });
  if (isTypeOnly) return { loads: 'never', names };

  const { keepsImports } = source.options;
  const namesValue = names.some((name) => !name.typeOnly);
  // In JavaScript with Flow, `import { type A }` is stripped like any other annotation.
  const isKeptUnused = source.isTypeScript
    ? keepsImports !== 'used' && (keepsImports !== 'named-values' || namesValue)
    : namesValue || names.length === 0;
  return isValue || isKeptUnused ? { loads: 'always', names } : conditional(names, conditions);
}

function conditional(names: ImportedName[], conditions: LoadCondition[]): Loading {
  const distinct = new Map(conditions.map((condition) => [`${condition.use} ${condition.ref}`, condition]));
  return distinct.size === 0
    ? { loads: 'never', names }
    : { loads: 'depends', names, conditions: [...distinct.values()] };
}

function reExport({ exportClause, isTypeOnly }: ts.ExportDeclaration, index: number, source: Source): Loading {
  const describe = (name: string, typeOnly: boolean): ImportedName =>
    typeOnly ? { name, use: 'type', typeOnly } : { name, use: 'export' };
  if (!exportClause || ts.isNamespaceExport(exportClause)) {
    return { loads: isTypeOnly ? 'never' : 'always', names: [describe('*', isTypeOnly)] };
  }
  const names = exportClause.elements.map((element) =>
    describe(keyText(element.propertyName ?? element.name)!, isTypeOnly || element.isTypeOnly),
  );
  if (isTypeOnly) return { loads: 'never', names };
  const { keepsImports } = source.options;
  if (!source.isTypeScript || keepsImports === 'verbatim' || keepsImports === 'declarations') {
    return { loads: 'always', names };
  }
  const values = names.filter((name) => !name.typeOnly);
  return conditional(
    names,
    values.map(({ name }) => ({ ref: memberRef(importRef(index), name), use: 'export' })),
  );
}

function importCall(call: ts.CallExpression, source: Source, uses: ValueDemand): Loading {
  const isRequire = call.expression.kind !== SyntaxKind.ImportKeyword;
  const loading: Loading = {
    loads: (isRequire ? source.timing.isTopLevel(call) : isAwaitedAtLoad(call, source)) ? 'always' : 'later',
    names: namesTakenFrom(call, source, uses),
  };
  if (isRequire && loading.loads === 'later' && source.timing.isCalledAtLoad(call)) loading.calledAtLoad = true;
  const promise = promiseAround(call);
  if (
    loading.loads === 'always' &&
    ((!isRequire && !isInModuleBody(call, source)) || guardsOf(call, true).length > 0 || isConditional(call) || promise)
  )
    loading.isConditional = true;
  if (isRequire && isPlainlyBound(call)) loading.isPlainlyBound = true;
  if (!isRequire && isThunkBody(call)) loading.isThunk = true;
  const guard = ts.findAncestor(
    call,
    (node) => ts.isCatchClause(node) || (ts.isBlock(node) && (node.parent as ts.TryStatement).tryBlock === node),
  );
  if ((guard && ownerOf(guard) === ownerOf(call)) || (promise && isCaught(promise))) loading.optional = true;
  return loading;
}

function namesTakenFrom(call: ts.CallExpression, source: Source, uses: ValueDemand): ImportedName[] {
  const use = source.timing.isTopLevel(call) ? 'load' : 'later';
  let { parent } = wrapped(call);
  if (ts.isAwaitExpression(parent)) parent = wrapped(parent).parent;
  else if (call.expression.kind === SyntaxKind.ImportKeyword) return [{ name: '*', use: 'later' }];

  if (ts.isExpressionStatement(parent)) return [];
  if (isAccess(parent)) return [{ name: accessedKey(parent) ?? '*', use }];
  if (!ts.isVariableDeclaration(parent)) return [{ name: '*', use }];
  const unusedOf = (local: ts.BindingName): Pick<ImportedName, 'isUnused'> | undefined =>
    ts.isIdentifier(local) &&
    !hasModifier(parent.parent.parent, SyntaxKind.ExportKeyword) &&
    uses.of(variableOf(local)!).use === 'type'
      ? { isUnused: true }
      : undefined;
  if (ts.isObjectBindingPattern(parent.name)) {
    return parent.name.elements.map((element) => {
      const name = keyText(element.propertyName ?? element.name) ?? '*';
      return { name, use, ...localOf(element.name, name), ...unusedOf(element.name) };
    });
  }
  const whole = ts.isIdentifier(parent.name) ? uses.of(variableOf(parent.name)!).use : use;
  return [
    { name: '*', use: whole === 'type' ? 'later' : whole, ...localOf(parent.name, '*'), ...unusedOf(parent.name) },
  ];
}

function localOf(binding: ts.Node | undefined, name: string): Pick<ImportedName, 'local'> | undefined {
  const local = keyText(binding);
  return local === undefined || local === name ? undefined : { local };
}

/** `() => import('./a')`, also with a `.then()` that picks an export. */
function isThunkBody(call: ts.Node): boolean {
  const { parent } = wrapped(callOf(accessChain(call)) ?? call);
  return ts.isArrowFunction(parent) && parent.parameters.length === 0;
}

function isPlainlyBound(call: ts.Node): boolean {
  const { parent } = ts.isPropertyAccessExpression(call.parent) ? call.parent : call;
  const variable =
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? variableOf(parent.name) : undefined;
  return variable !== undefined && !isReassigned(variable);
}

function isTypeOnlyStatement(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause?.phaseModifier === SyntaxKind.TypeKeyword;
  return ts.isImportTypeNode(node) || (node as ts.ExportDeclaration).isTypeOnly === true;
}

/** `with { type: 'text' }` */
function isTakenAsData(node: ts.Node): boolean {
  const type = ts.isCallExpression(node)
    ? propertyOf(propertyOf(node.arguments[1], 'with'), 'type')
    : (node as ts.ImportDeclaration).attributes?.elements.find(({ name }) => keyText(name) === 'type')?.value;
  return type !== undefined && DATA_TYPES.includes(literalKey(type) ?? '');
}
