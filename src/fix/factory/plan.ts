// Module-level state -> a factory that owns it, with a default instance behind the old exports.
import { ts } from 'ts-morph';
import { ownerOfInstance } from '../../../rules/mutable-singleton/fixability.js';
import { factoryName } from '../../../rules/mutable-singleton/wording.js';
import { compareText, unique } from '../../base/collections.js';
import { baseName, withoutExtension } from '../../base/paths.js';
import { camelCase, lowerFirst, upperFirst, wordsOf } from '../../base/wording.js';
import type { Import } from '../../graph/types.js';
import { EXPORTS, isMember, memberRef, stepsOf } from '../../model/refs.js';
import type { Finding } from '../../model/report.js';
import { decline } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { effectOf, isInert } from '../effects.js';
import { isMarkedPure, PURE_MARK, withComments } from '../syntax/comments.js';
import { Edits } from '../syntax/edits.js';
import { checkExports, checkRelocatable } from '../syntax/forms.js';
import { exportedValueOf, exportsNamed, isWholeExport } from '../syntax/modules.js';
import { pickName } from '../syntax/names.js';
import { isWritten, topStatementOf, unwrap } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { braces, indentAt, quoted } from '../syntax/style.js';
import { listerOf } from '../whole-users.js';
import { openUpClass } from './class-instance.js';
import { gatherContents, type Contents } from './contents.js';
import { covered, writeFactory } from './write-factory.js';

/** `fixable` are the file's findings that may become a factory. */
export function planFactory(draft: Draft, { file, symbol }: Finding, fixable: readonly Finding[]): Change {
  const parsed = draft.open(file);
  const { ast, scopes } = parsed;
  checkExports(parsed, [symbol]);
  const change = new Change();
  const edits = change.in(parsed);
  const taken = new Set<string>();
  const claim = (choices: string[], isExport = false): string => {
    const name = pickName(
      choices,
      (choice) =>
        !taken.has(choice) &&
        scopes.isFree(choice, scopes.at(ast), []) &&
        !(isExport && draft.exportsName(file, choice)),
    );
    taken.add(name);
    return name;
  };
  const { graph } = draft;
  const state = graph.state.in(graph.byFile.get(file)!).find(({ binding }) => binding.name === symbol);
  const owner = state && ownerOfInstance(state);
  const [holder, field] = (owner !== undefined && !isMember(symbol) ? [owner, symbol] : stepsOf(symbol)) as [
    string,
    string?,
  ];
  const factory = claim(
    field === undefined ? [factoryName(symbol, file), factoryName('state', file)] : [`create${holder}`],
    true,
  );
  const subject = factory.replace(/^create/, '');

  const variable = field === undefined ? scopes.lookUp(symbol, ast) : undefined;
  const others = new Set(fixable.map((finding) => finding.symbol));
  const contents = variable && gatherContents(draft, parsed, variable, others);
  let offered = [symbol];
  if (field !== undefined) {
    const node = scopes.lookUp(holder, ast)?.declarations.find(ts.isClassDeclaration);
    openUpClass(edits, node ?? decline(`${holder} is not declared as a class`), field, factory);
  } else if (contents && !isLoneValue(parsed, contents)) {
    checkHoisting(draft, file);
    const nameFor = (key: string | undefined): string => {
      const words = wordsOf(key ?? withoutExtension(baseName(file)));
      return claim([key ?? camelCase(words), lowerFirst(subject) + upperFirst(camelCase(words))]);
    };
    offered = writeFactory(edits, contents, { factory, instance: claim([`default${subject}`]), nameFor });
    if (offered.length === 0) decline('no code that uses it is exported or called');
  } else {
    wrapValue(draft, edits, variable?.declarations[0] ?? exportOf(parsed, symbol), factory);
  }
  const isHidden = !ts.isExternalModule(ast) && exportFromCommonJs(draft, edits, factory) === 'hidden';
  const lister = isHidden ? undefined : listerOf(draft, file);
  if (lister !== undefined) decline(`${lister} may go through all exports of ${file}, and would meet the factory`);
  const homes = [file, state?.instance?.of.module.file ?? file];
  if (isHidden && homes.some((home) => /\.(freeze|seal|preventExtensions)\(/.test(draft.textOf(home))))
    decline('the exported object may be frozen, so that the factory cannot be added to it');

  change.exported.push({ file, name: factory });
  change.settles = contents?.states.map(({ name }) => name) ?? [];
  const settled = fixable.filter((finding) => finding.symbol === symbol || change.settles.includes(finding.symbol));
  const consumers = consumersOf(draft, file, offered, settled);
  const owned = settled
    .map((finding) => finding.symbol)
    .filter((name) => name !== 'default' && name !== 'exports' && field === undefined);
  change.summary = `${factory}() now ${owned.length > 0 ? `owns ${owned.join(', ')}` : 'makes the default instance'}.`;
  const entry = draft
    .withBarrels(file)
    .find((at) => ['published', 'configured'].includes(graph.byFile.get(at)!.entry ?? ''));
  if (entry !== undefined) change.summary += ` It joins the public API, through ${entry}.`;
  if (consumers.length > 0) change.summary += ` Pass its result as a parameter to: ${consumers.join(', ')}.`;
  return change;
}

/** Functions become constants, which a cycle cannot call before their file has run. */
function checkHoisting({ graph }: Draft, file: string): void {
  for (const { modules, unsafe, possible } of graph.loadOrder) {
    // Where the cycle reads too early as it is, one more such read would go unseen.
    const isFragile = (unsafe.size > 0 || possible) && modules.some((module) => module.file === file);
    const takesFromBarrel = ({ to, fact }: Import): boolean =>
      to !== undefined &&
      modules.includes(to) &&
      to.file !== file &&
      fact.names.some(
        ({ name, use }) =>
          (use === 'load' || use === 'later') &&
          (name === '*'
            ? to.imports.some((link) => link.to?.file === file)
            : graph.names.originOf(to, name)?.module.file === file),
      );
    if (isFragile || modules.some(({ imports }) => imports.some(takesFromBarrel)))
      decline(`a cycle may call into ${file} before it has run; cut that first`);
  }
}

/** One constant that no code of its own file goes with. */
function isLoneValue({ scopes }: Parsed, { pieces, variables, states: [state] }: Contents): boolean {
  const declaration = state!.declarations[0]!;
  const hasValue = ts.isVariableDeclaration(declaration) && declaration.initializer !== undefined;
  return (
    hasValue &&
    pieces.length === 1 &&
    variables.size === 1 &&
    !scopes.usesOf(state!).some((use) => isWritten(use) || topStatementOf(use) === pieces[0])
  );
}

function exportOf(parsed: Parsed, symbol: string): ts.Statement {
  const [value] = exportsNamed(parsed, symbol === 'exports' ? undefined : symbol);
  if (value && !ts.isObjectLiteralElement(value)) return topStatementOf(value);
  return decline(`it has no declaration of its own at the top level of ${parsed.file}`);
}

function wrapValue(draft: Draft, edits: Edits, holder: ts.Node, factory: string): void {
  const { parsed } = edits;
  const { style, text, ast } = parsed;
  const statement = topStatementOf(holder);
  const declaration = ts.isVariableDeclaration(holder) ? holder : undefined;
  const value = declaration?.initializer ?? exportedValueOf(holder)!;
  checkRelocatable(parsed, value, [ts.isExpression]);
  const range = { start: value.getStart(), end: value.end };
  const moved = new Edits(parsed);
  moved.reindent(value, range, indentAt(text, statement.getStart()), style.indent);
  const type = declaration?.type ? `: ${declaration.type.getText()}` : '';
  const { start } = withComments(statement);
  const gap = /\S[ \t]*\r?\n[ \t]*$/.test(text.slice(0, start)) ? '\n' : '';
  const keyword = ts.isExternalModule(ast) ? 'export ' : '';
  const body = covered(statement, `return ${moved.result(range)}${style.semicolon}`, style.indent);
  edits.insert(start, `${gap}${keyword}function ${factory}()${type} {\n${style.indent}${body}\n}\n\n`);
  const isPure = ts.isExternalModule(ast) && isInert(effectOf(draft, edits.parsed.file, statement));
  edits.replace(value, `${isPure && !isMarkedPure(value) ? PURE_MARK : ''}${factory}()`);
}

function exportFromCommonJs(draft: Draft, edits: Edits, factory: string): 'listed' | 'hidden' {
  const { ast, style, file } = edits.parsed;
  if (draft.graph.byFile.get(file)!.facts.exports.length === 0)
    decline(`${file} exports nothing, so no other code could call a factory`);
  const values = ast.statements.flatMap((statement) => exportedValueOf(statement) ?? []);
  const whole = values.findLast(isWholeExport);
  const list = whole && unwrap(whole);
  const first = list && ts.isObjectLiteralExpression(list) ? list.properties[0] : undefined;
  if (first) {
    const { start } = withComments(first);
    const gap = /\n[ \t]*$/.exec(edits.parsed.text.slice(0, start))?.[0] ?? ' ';
    edits.insert(start, `${factory},${gap}`);
    return 'listed';
  }
  // An exported instance must not gain a key that its users would see when they list, copy or print it.
  const declared = list && ts.isIdentifier(list) ? edits.parsed.scopes.variableOf(list)?.declarations[0] : undefined;
  const made = declared && ts.isVariableDeclaration(declared) ? declared.initializer : (declared ?? list);
  const isInstance = list !== undefined && !(made && (ts.isFunctionLike(made) || ts.isClassLike(made)));
  const holder = whole || values.at(-1)?.parent.getText().startsWith('module') !== false ? 'module.exports' : 'exports';
  edits.insertAfter(
    values.length > 0 ? topStatementOf(values.at(-1)!) : ast.statements.at(-1)!,
    isInstance
      ? `Object.defineProperty(${holder}, ${quoted(style, factory)}, ${braces(style, [`value: ${factory}`])})${style.semicolon}`
      : `${holder}.${factory} = ${factory}${style.semicolon}`,
  );
  return isInstance ? 'hidden' : 'listed';
}

/** The files that use what the default instance offers. Tests can make their own. */
function consumersOf(
  { graph }: Draft,
  file: string,
  offered: readonly string[],
  findings: readonly Finding[],
): string[] {
  const bindings = graph.names.bindingsOf(graph.byFile.get(file)!);
  const users = offered
    .flatMap((name) => bindings.get(name) ?? bindings.get(memberRef(EXPORTS, name)) ?? [])
    .flatMap((binding) => graph.usesOf(binding).map(({ module }) => module))
    .filter((module) => module.file !== file && !module.isTest);
  return unique([
    ...findings.flatMap(({ data }) => data.consumers as string[]),
    ...users.map((module) => module.file),
  ]).sort(compareText);
}
