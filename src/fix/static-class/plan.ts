// A static-only class -> plain functions and constants.
import { ts } from 'ts-morph';
import { baseName, withoutExtension } from '../../base/paths.js';
import { count, listOf } from '../../base/wording.js';
import { lastStepOf } from '../../model/refs.js';
import type { Finding } from '../../model/report.js';
import { decline, Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { exportSiteOf, isExportsObject } from '../syntax/modules.js';
import {
  contains,
  findAll,
  receiverOf,
  isDefaultExport,
  isExported,
  keyOf,
  keyText,
  placeOf,
  isWritten,
  accessOn,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { followImporters } from './importers.js';
import { publicMembers, readClass, type StaticClass } from './members.js';
import { chooseNames } from './naming.js';
import { rewriteClass } from './rewrite-class.js';
import { isEsExport, rewriteExports } from './rewrite-exports.js';
import { rewriteUses } from './rewrite-uses.js';
import { keepStrict } from './strict-mode.js';
import { Trace } from './trace.js';
import { checkOrder, comparedMembers, givenNameOf, type Supplier } from './uses.js';

export function planStaticClass(draft: Draft, finding: Finding): Change {
  const { file, symbol } = finding;
  const parsed = draft.open(file);
  const node = locateClass(draft, parsed, finding);
  const isAnonymous = symbol === 'default' || symbol === 'exports';
  const found = readClass(parsed, node, isAnonymous ? (node.name?.text ?? withoutExtension(baseName(file))) : symbol);
  const trace = new Trace(found);
  const home = followAtHome(draft, found, trace);
  followImporters(draft, trace);
  checkOrder(found, home);
  checkPrivateNames(found, home);

  const { uses } = trace;
  if (uses.exporters.size > 0 && publicMembers(found).length === 0) decline('it is exported, but has no public member');
  const naming = chooseNames(draft, found, uses);
  for (const [member, use] of uses.passedOn) {
    if (naming.own(member) !== givenNameOf(member))
      decline(`${found.name}.${member.name} is passed on at ${placeOf(use)}, and would have another name`);
  }
  const change = new Change();
  const exportsInPlace =
    isExported(found.statement) ||
    (ts.isSourceFile(home.scope.node) && uses.exports.some((site) => site.handle === home && isEsExport(site)));
  const closing = rewriteExports(change, found, uses, naming, exportsInPlace);
  rewriteClass(change.in(parsed), found, {
    nameOf: naming.own,
    exportsInPlace,
    closing,
    compared: comparedMembers(uses),
  });
  rewriteUses(draft, change, uses, naming);
  const { format, facts } = draft.graph.byFile.get(file)!;
  if (format === 'commonjs' && !facts.isEsSyntax && !parsed.isTypeScript && !isEsByPackage(draft, file))
    keepStrict(change.in(parsed), found);

  const names = publicMembers(found).map(naming.own);
  for (const exporter of uses.exporters) change.exported.push(...names.map((name) => ({ file: exporter, name })));
  const others = change.edits.size - 1;
  change.summary = `${found.name} is now ${listOf(names) || 'plain code'}${others > 0 ? `; ${count(others, 'other file')} updated` : ''}.`;
  return change;
}

function isEsByPackage({ project }: Draft, file: string): boolean {
  const type = project.packages.around(file)[0]?.manifest.type;
  return file.endsWith('.mjs') || (type === 'module' && !file.endsWith('.cjs'));
}

function locateClass(draft: Draft, { ast, file }: Parsed, { symbol, line }: Finding): ts.ClassLikeDeclaration {
  const namesOf = (node: ts.ClassLikeDeclaration): (string | undefined)[] => {
    const site = exportSiteOf(node);
    const variable = ts.isVariableDeclaration(node.parent) ? keyText(node.parent.name) : undefined;
    return [node.name?.text, variable, site && (site.name ?? 'exports'), isDefaultExport(node) ? 'default' : undefined];
  };
  const named = findAll(ast, ts.isClassLike).filter((node) => namesOf(node).includes(lastStepOf(symbol)));
  if (named.length === 1) return named[0]!;
  if (draft.contents.has(file)) throw new Postponed();
  const lineOf = (node: ts.Node): number =>
    ast.getLineAndCharacterOfPosition((ts.getNameOfDeclaration(node as ts.Declaration) ?? node).getStart()).line + 1;
  return named.find((node) => lineOf(node) === line) ?? decline('it is part of a larger expression');
}

function followAtHome(draft: Draft, found: StaticClass, trace: Trace): Supplier {
  const { parsed, node, statement, variables, keywords } = found;
  const home: Supplier = { kind: 'supplier', parsed, node, scope: parsed.scopes.at(statement.parent), uses: [] };
  trace.uses.suppliers.push(home);
  const constructors = node.members.filter(ts.isConstructorDeclaration);
  for (const variable of variables) trace.uses.removed.add(variable);
  for (const use of [...keywords, ...variables.flatMap((variable) => parsed.scopes.usesOf(variable))]) {
    if (!constructors.some((constructor) => contains(constructor, use))) trace.followClass(parsed, use, home);
  }

  const site = ts.isClassExpression(node) ? exportSiteOf(node) : undefined;
  if (site) trace.export(parsed, site, home);
  if (isExported(statement)) {
    if (!ts.isSourceFile(statement.parent)) decline('it is a member of a namespace');
    trace.expose(parsed.file, {
      path: [isDefaultExport(statement) ? 'default' : variables.at(-1)!.name],
      isWhole: false,
    });
  }
  // CommonJS can reach its own exports.
  const reads = findAll(parsed.ast, isExportsObject).flatMap((object) => accessOn(object) ?? []);
  for (const { path, isWhole } of [...trace.exposures.values()]) {
    for (const read of reads.filter((access) => !isWritten(access)))
      if (isWhole) trace.followClass(parsed, receiverOf(read), { kind: 'whole' });
      else if (keyOf(read) === path[0]) trace.followClass(parsed, read, { kind: 'property', access: read });
  }

  const { facts } = draft.graph.byFile.get(parsed.file)!;
  const isScript =
    !facts.isEsSyntax && facts.imports.length + facts.exports.length === 0 && ts.isSourceFile(home.scope.node);
  const user = isScript ? draft.context.untracked.userOfGlobal(found.name, parsed.file) : undefined;
  if (user !== undefined) decline(`it is a global, and ${user} may use it`);
  parsed.scopes.checkStatic(home.scope, found.name);
  return home;
}

/** `#x in other` and `other.#x` have no meaning outside a class. */
function checkPrivateNames({ node, members }: StaticClass, { uses }: Supplier): void {
  for (const name of findAll(node, ts.isPrivateIdentifier)) {
    const member = members.get(name.text);
    const isKnown =
      ts.isClassElement(name.parent) ||
      name.parent === member?.assignment?.expression.left ||
      uses.some((use) => use.node === name.parent);
    if (member && !isKnown) decline(`${name.text} is looked up on another object at ${placeOf(name)}`);
  }
}
