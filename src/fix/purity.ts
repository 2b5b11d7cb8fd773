// Whether it matters when a piece of code runs. What is not known to be harmless counts as an effect.
import { ts } from 'ts-morph';
import { isRewritable, type Module } from '../graph/types.js';
import { changesReceiver, describeExport, describeGlobal, describeMethod } from '../libraries/calls/look-up.js';
import { LANGUAGE_GLOBALS } from '../libraries/language.js';
import { STEADY_GLOBALS } from '../libraries/platform.js';
import type { Draft } from './draft.js';
import { functionOf, isBuiltIn, packageCalleeOf, targetOf, type Call } from './look-up.js';
import { isMarkedPure } from './syntax/comments.js';
import { importOf, isDynamicImport, isExportsObject, isRequire, specifierOf } from './syntax/modules.js';
import {
  accessOn,
  contains,
  hasModifier,
  isAccess,
  isFunctionValue,
  isThis,
  isWritten,
  keyOf,
  keyText,
  receiverOf,
  rootOf,
  thisContainer,
  unwrap,
} from './syntax/nodes.js';
import type { Parsed } from './syntax/parsed.js';
import { isMention } from './syntax/scopes.js';

export const INERT = 0;
/** Reads something that an effect may change. */
export const OBSERVES = 1;
export const ACTS = 2;
export type Level = typeof INERT | typeof OBSERVES | typeof ACTS;

/** The top-level variables that code touches. */
export interface Trace {
  reads: Set<Shared>;
  assigns: Set<Shared>;
  /** It is seen to change something else, and is not just feared to. */
  isSeenToWrite?: boolean;
  /** A function that it calls may throw or warn. */
  complains?: boolean;
  readsProcess?: boolean;
}

/** Its level leaves out the assignments in `assigns`, which only those who read the variables can notice. */
export interface EffectSummary extends Trace {
  level: Level;
}

/** A variable, as `file\nname`. */
type Shared = string;
/** Reading an object of the project may run a getter. */
export const ANY_VARIABLE: Shared = '*';
/** What a browser has from the start, and only a polyfill or a test's set-up replaces. */
export const PLATFORM: Shared = 'platform';

/** The file that code stands in, and the function that is running, if any. */
interface Frame {
  parsed: Parsed;
  running?: ts.Node;
  trace: Trace;
}

const highest = (levels: readonly Level[]): Level => levels.reduce((a, b) => (a > b ? a : b), INERT);

export class Effects {
  private readonly known = new Map<ts.Node, EffectSummary>();

  constructor(private readonly draft: Draft) {}

  /** Of code at the top level of a file. Changing the file's own declarations is no effect. */
  of(parsed: Parsed, node: ts.Node): Level {
    const { level, reads, assigns } = this.summaryOf(parsed, node);
    return highest([level, assigns.size > 0 ? ACTS : INERT, reads.has(PLATFORM) ? OBSERVES : INERT]);
  }

  summaryOf(parsed: Parsed, node: ts.Node): EffectSummary {
    const trace: Trace = { reads: new Set(), assigns: new Set() };
    const own = this.run({ parsed, trace }, node);
    // A complaint is an effect where the call is a check: it stands alone, or looks at the environment.
    const level = trace.complains && (ts.isExpressionStatement(node) || trace.readsProcess) ? ACTS : own;
    const isThereForEffect = ts.isExpressionStatement(node) && trace.isSeenToWrite;
    if (!this.draft.graph.byFile.get(parsed.file)?.isFreeOfEffects || isThereForEffect) return { ...trace, level };
    // Its package tells bundlers that they may drop it, but it may still read what others change.
    if (level === ACTS) trace.reads.add(ANY_VARIABLE);
    return { reads: trace.reads, assigns: trace.assigns, level: level === ACTS ? OBSERVES : level };
  }

  /** Whether nothing would be missed if the module were not loaded. */
  isInert(start: Module): boolean {
    const modules = new Set([start]);
    for (const module of modules) {
      const { file, imports } = module;
      if (!isRewritable(module)) return false;
      for (const { to, fact } of imports.filter(({ kind }) => kind === 'load')) {
        if (to) modules.add(to);
        else if (fact.names.length === 0) return false;
      }
      const parsed = this.draft.open(file);
      if (parsed.ast.statements.some((statement) => this.of(parsed, statement) === ACTS)) return false;
    }
    return true;
  }

  private run(frame: Frame, node: ts.Node): Level {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || hasModifier(node, ts.SyntaxKind.DeclareKeyword))
      return INERT;
    if (ts.isInterfaceDeclaration(node) || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)))
      return INERT;
    if (ts.isDecorator(node) || ts.isAwaitExpression(node)) return ACTS;
    if (ts.isTaggedTemplateExpression(node) && !this.isKnownPure(frame.parsed, node)) return ACTS;
    if (ts.isForOfStatement(node) && node.awaitModifier) return ACTS;
    if (ts.isThrowStatement(node)) frame.trace.complains = true;
    if (ts.isThrowStatement(node)) return frame.running ? INERT : ACTS;
    if (
      ts.isFunctionLike(node) ||
      (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword))
    ) {
      const isDecorated = [node, ...(ts.isFunctionLike(node) ? node.parameters : [])].some((part) =>
        hasModifier(part, ts.SyntaxKind.Decorator),
      );
      return isDecorated
        ? ACTS
        : node.name && ts.isComputedPropertyName(node.name)
          ? this.run(frame, node.name)
          : INERT;
    }
    let level: Level = INERT;
    if (ts.isCallOrNewExpression(node)) level = this.call(frame, node);
    else if ((ts.isIdentifier(node) || isAccess(node)) && isWritten(node))
      level = this.write(frame, node, isAccess(node));
    else if (ts.isIdentifier(node)) level = this.read(frame, node);
    node.forEachChild((child) => (level = highest([level, level === ACTS ? ACTS : this.run(frame, child)])) === ACTS);
    return level;
  }

  private read({ parsed, running, trace }: Frame, name: ts.Identifier): Level {
    if (!isMention(name)) return INERT;
    const variable = parsed.scopes.variableOf(name);
    if (!variable && name.text === 'process') trace.readsProcess = true;
    if (!variable && STEADY_GLOBALS.has(name.text)) trace.reads.add(PLATFORM);
    if (!variable) return LANGUAGE_GLOBALS.has(name.text) || STEADY_GLOBALS.has(name.text) ? INERT : OBSERVES;
    const isImported = importOf(variable.declarations[0]!) !== undefined;
    if (variable.scope.node !== parsed.ast || !(isImported || running)) return INERT;
    const target = targetOf(this.draft, parsed, name);
    if (target?.kind === 'module') trace.reads.add(ANY_VARIABLE);
    if (target?.kind !== 'binding') return target?.kind === 'module' ? OBSERVES : INERT;
    const { graph } = this.draft;
    const holds = ({ binding }: { binding: { name: string } }): boolean =>
      binding.name.startsWith(`${target.binding.name}.`);
    const canChange =
      graph.state.of(target.binding) ??
      graph.state.all().find((state) => state.module === target.module && holds(state));
    const { kind, value } = target.binding;
    const isInstance = (value?.kind === 'new' || value?.kind === 'call') && !isOnlyTested(name);
    const isLookedInto =
      accessOn(name) ||
      ts.isSpreadAssignment(name.parent) ||
      (ts.isVariableDeclaration(name.parent) && !ts.isIdentifier(name.parent.name));
    const hasGetter = (): boolean =>
      (kind === 'class' || value?.kind === 'object') && /\bget\s+[\w$]+\(/.test(this.draft.textOf(target.module.file));
    const mayRunGetter = (!!isLookedInto || kind === 'static') && (isInstance || hasGetter() || kind === 'static');
    if (mayRunGetter) trace.reads.add(ANY_VARIABLE);
    if (kind === 'let' || kind === 'var') trace.reads.add(`${target.module.file}\n${target.binding.name}`);
    return canChange || isInstance || mayRunGetter ? OBSERVES : INERT;
  }

  /** `isInside`: what the target holds is changed, not the variable. */
  private write(frame: Frame, target: ts.Node, isInside: boolean): Level {
    const { parsed, running, trace } = frame;
    if (
      running &&
      !isInside &&
      ts.isIdentifier(target) &&
      parsed.scopes.variableOf(target)?.scope.node === parsed.ast
    ) {
      trace.assigns.add(`${parsed.file}\n${target.text}`);
      return OBSERVES;
    }
    const level = this.levelOfWrite(frame, target, isInside);
    trace.isSeenToWrite ||= level === ACTS && ts.isIdentifier(rootOf(target)) && !ts.isCallExpression(target);
    return level;
  }

  private levelOfWrite({ parsed, running }: Frame, target: ts.Node, isInside: boolean): Level {
    const root = rootOf(target);
    if (isThis(root)) {
      const isOwnField = isAccess(target) && unwrap(receiverOf(target)) === root;
      const owner = thisContainer(root) ?? root.getSourceFile();
      return isOwnField && (ts.isConstructorDeclaration(owner) || ts.isClassStaticBlockDeclaration(owner))
        ? INERT
        : ACTS;
    }
    if (!ts.isIdentifier(root)) return isFresh(root) ? INERT : ACTS;
    const [declaration] = parsed.scopes.variableOf(root)?.declarations ?? [];
    if (!declaration) return !running && (root.text === 'module' || root.text === 'exports') ? INERT : ACTS;
    if (running && !contains(running, declaration)) return ACTS;
    if (!running && !importOf(declaration) && isAccess(target) && keyOf(target) === 'displayName') return INERT;
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
    return !isInside || (value && isFresh(unwrap(value))) ? INERT : ACTS;
  }

  private call(frame: Frame, node: ts.CallExpression | ts.NewExpression): Level {
    const { parsed, running, trace } = frame;
    if (isDynamicImport(node)) return ACTS;
    if (isRequire(node)) return specifierOf(node) && !running ? INERT : ACTS;
    if (isMarkedPure(node)) trace.reads.add(ANY_VARIABLE);
    if (isMarkedPure(node)) return INERT;
    const callee = unwrap(node.expression);
    if (callee.kind === ts.SyntaxKind.SuperKeyword) return INERT;
    const root = rootOf(callee);
    const name = (isAccess(callee) ? keyOf(callee) : keyText(callee)) ?? '';
    const [first] = node.arguments ?? [];
    const isGlobal = ts.isIdentifier(root) && !parsed.scopes.variableOf(root);
    const descriptor = isGlobal ? describeGlobal(callee.getText().replace('?.', '.')) : describeMethod(name);
    const given = descriptor?.callback && node.arguments?.[descriptor.callback.argument];
    const callback = given && unwrap(given);
    const isCalledBack = (value: ts.Node): boolean =>
      !/^(parse|stringify|replace(All)?)$/.test(name) ||
      isFunctionValue(value) ||
      functionOf(this.draft, parsed, value) !== undefined;
    const callbacks = (): Level => (callback && isCalledBack(callback) ? this.invoke(frame, callback) : INERT);

    if (ts.isIdentifier(root) && isBuiltIn(parsed, root)) {
      const borrowed = name === 'call' && isAccess(callee) ? describeGlobal(receiverOf(callee).getText()) : undefined;
      if (borrowed?.changes ?? borrowed?.callback) return ACTS;
      const changes = descriptor?.changes === 'argument' && first ? this.write(frame, first, true) : INERT;
      return highest([changes, callbacks(), root.text === 'Date' || name === 'random' ? OBSERVES : INERT]);
    }
    if (this.isKnownPure(parsed, node)) return INERT;
    if (isGlobal && descriptor && !descriptor.changes) return INERT;

    if (isGlobal && running && /^console\.(warn|error)$/.test(callee.getText())) {
      trace.complains = true;
      return OBSERVES;
    }
    if (ts.isStringLiteralLike(root)) return callbacks();
    const declared = functionOf(this.draft, parsed, callee);
    if (declared || !isAccess(callee) || ts.isNewExpression(node)) return this.invoke(frame, callee);
    if (isExportsObject(unwrap(receiverOf(callee)))) return ACTS;
    const holder = ts.isIdentifier(root) ? targetOf(this.draft, parsed, root) : undefined;
    if (holder?.kind === 'package') return /^(path|url)$/.test(holder.specifier) ? INERT : ACTS;
    // A method of the project's own objects may do anything, whatever its name.
    const made = holder?.kind === 'binding' && holder.path.length === 0 ? holder.binding.value?.kind : undefined;
    if (made === 'new' || made === 'call' || (made === 'object' && unwrap(receiverOf(callee)) === root)) return ACTS;
    if (changesReceiver(name)) return highest([this.write(frame, receiverOf(callee), true), callbacks()]);
    return describeMethod(name) && !/^(then|catch|finally|get)$/.test(name) ? callbacks() : ACTS;
  }

  private isKnownPure(parsed: Parsed, call: Call): boolean {
    const descriptor = describeExport(packageCalleeOf(this.draft, parsed, call) ?? '');
    return !ts.isExpressionStatement(call.parent) && !!descriptor && !descriptor.changes && !descriptor.callback;
  }

  private invoke(frame: Frame, callee: ts.Node): Level {
    if (ts.isFunctionExpression(callee) || ts.isArrowFunction(callee)) return this.run(frame, callee.body);
    if (ts.isIdentifier(callee) && LANGUAGE_GLOBALS.has(callee.text) && !frame.parsed.scopes.variableOf(callee))
      return INERT;
    const found = functionOf(this.draft, frame.parsed, callee);
    if (!found) return ACTS;
    const { level, reads, assigns, ...marks } = this.known.get(found.node) ?? this.follow(found.parsed, found.node);
    for (const variable of reads) frame.trace.reads.add(variable);
    for (const variable of assigns) frame.trace.assigns.add(variable);
    for (const mark of ['isSeenToWrite', 'complains', 'readsProcess'] as const) frame.trace[mark] ||= marks[mark];
    return level;
  }

  private follow(parsed: Parsed, node: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration): EffectSummary {
    // Recursion is not followed.
    const summary: EffectSummary = { level: ACTS, reads: new Set(), assigns: new Set() };
    this.known.set(node, summary);
    const inner: Frame = { parsed, running: node, trace: summary };
    const functions = ts.isClassLike(node) ? node.members.filter(ts.isConstructorDeclaration) : [node];
    const parts: (ts.Node | undefined)[] = functions.flatMap(({ parameters, body }) => [...parameters, body]);
    let base: ts.Node | undefined;
    if (ts.isClassLike(node)) {
      parts.push(...node.members.filter(ts.isPropertyDeclaration).map(({ initializer }) => initializer));
      base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
    }
    summary.level = highest([
      base ? this.invoke(inner, base) : INERT,
      ...parts.map((part) => (part ? this.run(inner, part) : INERT)),
    ]);
    return summary;
  }
}

function isOnlyTested({ parent }: ts.Node): boolean {
  return (
    ts.isIfStatement(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken)
  );
}

/** Made on the spot, so that nothing else can hold it yet. */
function isFresh(node: ts.Node): boolean {
  if (ts.isConditionalExpression(node)) return isFresh(unwrap(node.whenTrue)) && isFresh(unwrap(node.whenFalse));
  if (ts.isCallExpression(node) && node.expression.getText().startsWith('document.create')) return true;

  const isFromObject =
    ts.isCallExpression(node) && /^(Object\.(create|keys|values|entries)|Array\.from)$/.test(node.expression.getText());
  return (
    isFromObject ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isNewExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isEnumDeclaration(node)
  );
}
