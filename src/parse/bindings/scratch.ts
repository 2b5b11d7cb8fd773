// Tells private scratch space, which carries nothing from one call to the next, from state.
import { SyntaxKind, ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import type { ValueShape } from '../../model/facts.js';
import { initializerOf } from '../imports/value-sources.js';
import { callSiteOf } from '../scopes/outline.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { guardsOf } from '../syntax/guards.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  accessChain,
  accessedKey,
  callOf,
  contains,
  isAccess,
  isFunction,
  isPlainAssignment,
  literalKey,
  statementOf,
  wrapped,
} from '../syntax/nodes.js';
import { invokes, isSuspendable, ownerOf, variableNaming, type Owner } from '../timing/at-load.js';

/** The functions and objects through which a variable is followed. */
const MAX_HOLDERS = 100;

/** One reference, seen as a read or an overwrite of the whole variable or of one property. */
interface Touch {
  node: ts.Identifier;
  /** Undefined for the whole value. */
  key: string | undefined;
  kind: 'overwrite' | 'method' | 'change' | 'pass' | 'read';
  /** An overwrite that leaves a collection with nothing in it. */
  empties?: boolean;
  /** The offset after which an overwrite has taken effect. */
  end: number;
}

/**
 * If every function overwrites the variable before it uses it, returns the methods that this relies on to overwrite
 * it. Otherwise returns undefined.
 */
export function scratchConditions(
  variable: Variable,
  shape: ValueShape | undefined,
  source: Source,
): string[][] | undefined {
  const isContainer = shape && ['array', 'collection', 'object', 'new', 'call'].includes(shape.kind);
  if ((variable.kind === 'const' && !isContainer) || source.escapes(variable)) return undefined;
  if (variable.references.some(({ parent }) => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent)))
    return undefined;
  const all = variable.references.map((node) => touchOf(node, shape));
  const isAfterLoad = ({ node }: Touch): boolean => !source.timing.runsOnlyAtLoad(node);
  const mayPrepare = ({ kind }: Touch): boolean =>
    kind === 'overwrite' || kind === 'method' || (kind === 'pass' && shape?.kind === 'new');
  if (!all.some((touch) => mayPrepare(touch) && isAfterLoad(touch))) return undefined;
  const touches = all.filter(isAfterLoad);
  return new ScratchCheck(touches, shape?.kind === 'new', source).run();
}

/**
 * Whether every way to the variable from outside its file starts in a synchronous function that sets it first. Unlike
 * for scratch space, the ways may lead through objects and callbacks.
 */
export function staysInCall(variable: Variable, source: Source): boolean {
  const resets = variable.references.filter(
    (use) => isPlainAssignment(use.parent) && use.parent.left === use && ownerOf(use),
  );
  if (variable.kind === 'const' || resets.length === 0) return false;
  const isUnguarded = (node: ts.Node): boolean => guardsOf(node).length === 0;
  // A private helper may do it for its caller.
  const direct = resets.filter(isUnguarded);
  const setters = [
    ...direct,
    ...direct.flatMap(
      (use) => variableNaming(ownerOf(use)!)?.references.filter((call) => callOf(call) && isUnguarded(call)) ?? [],
    ),
  ];
  const settersIn = groupBy(setters, ownerOf);
  const isReset = new Set(resets);
  const reached = new Set([variable]);
  let isRead = false;
  for (const next of reached) {
    if (source.escapes(next) || reached.size > MAX_HOLDERS) return false;
    for (const use of next.references.filter((one) => !isReset.has(one))) {
      if (ts.findAncestor(use, (above) => isFunction(above) && (isSuspendable(above) || runsLater(above))))
        return false;
      const isPrepared =
        (next === variable || isUsedAtOnce(use, next)) &&
        !!settersIn.get(ownerOf(use))?.some(({ end }) => end <= use.pos);
      isRead ||= isPrepared;
      if (isPrepared || setters.includes(use)) continue;
      const holder = ts.findAncestor(
        use,
        (above) => ts.isSourceFile(above.parent) || (ts.isVariableDeclaration(above) && !ownerOf(above)),
      );
      const name = (holder as ts.NamedDeclaration).name;
      const outer = name && ts.isIdentifier(name) ? variableOf(name) : undefined;
      if (!outer) return false;
      reached.add(outer);
    }
  }
  return isRead;
}

/** A function that is handed on may be called later. An object, such as a visitor, is taken to serve that one call. */
function isUsedAtOnce(use: ts.Identifier, { kind }: Variable): boolean {
  const isCode = kind === 'function' || isFunction(initializerOf(use) ?? use);
  const isArgument = ts.isCallExpression(use.parent) || ts.isNewExpression(use.parent);
  return invokes(accessChain(use)) || (!isCode && isArgument && !runsLater(use));
}

function runsLater({ parent }: ts.Node): boolean {
  return (
    ts.isCallExpression(parent) &&
    /^(then|catch|finally|on|once|nextTick|queueMicrotask|set(Timeout|Interval|Immediate))$/.test(
      callSiteOf(parent).name ?? '',
    )
  );
}

class ScratchCheck {
  private readonly byOwner: Map<Owner | undefined, Touch[]>;
  private readonly writtenKeys: Set<string | undefined>;
  private readonly methods: string[][] = [];
  /** Functions that prepare the variable for a private helper. */
  private readonly preparers = new Set<Owner | undefined>();

  constructor(
    touches: Touch[],
    private readonly isInstance: boolean,
    private readonly source: Source,
  ) {
    this.byOwner = groupBy([...touches, ...this.fillsByHelpers(touches)], ({ node }) => ownerOf(node));
    this.writtenKeys = new Set(
      touches.filter(({ kind }) => kind === 'overwrite' || kind === 'change').map(({ key }) => key),
    );
  }

  run(): string[][] | undefined {
    for (const [owner, touches] of this.byOwner) {
      // Other calls run while a function waits, so what it left in the variable is shared with them.
      if (!owner || isSuspendable(owner)) return undefined;
      // For an instance the callers come first: they make the helper's own first method irrelevant.
      const isPrepared = this.isInstance
        ? this.isPreparedByCallers(owner) || this.preparesItself(touches)
        : this.preparesItself(touches) || this.isPreparedByCallers(owner);
      if (!isPrepared) return undefined;
    }
    // A function that only stores a value is a setter: the value is meant for someone else.
    for (const [owner, touches] of this.byOwner) {
      if (touches.every(onlyStores) && !this.preparers.has(owner) && !this.isPrivate(owner!)) return undefined;
    }
    const isEverRead = ![...this.byOwner.values()].flat().every(onlyStores);
    return isEverRead ? this.methods : undefined;
  }

  /** Calling a private helper that fills a table overwrites it just as well. */
  private fillsByHelpers(touches: Touch[]): Touch[] {
    const fillers = new Set(
      touches.filter(({ kind, key }) => kind === 'overwrite' && key === '*').map(({ node }) => ownerOf(node)),
    );
    const readers = new Set(touches.map(({ node }) => ownerOf(node)));
    return [...fillers]
      .flatMap((filler) => (filler && this.isPrivate(filler) ? variableNaming(filler)!.references : []))
      .filter((call) => readers.has(ownerOf(call)))
      .map((node) => ({ node, key: '*', kind: 'overwrite', end: node.parent.end }));
  }

  private preparesItself(touches: Touch[]): boolean {
    if (this.isInstance) {
      const [first, last] = [touches[0]!, touches.at(-1)!];
      if (first.kind === 'overwrite' || first.kind === 'pass') return true;
      const mayEmpty = last.kind === 'method' && !(last.node.parent.parent as ts.CallExpression).arguments?.length;
      this.methods.push([first.kind === 'method' ? first.key! : '', mayEmpty ? last.key! : '']);
      return first.kind === 'method' || mayEmpty;
    }
    return touches.every((touch) => {
      const isConstant = touch.key !== undefined && touch.kind === 'read' && !this.mayBeWritten(touch.key);
      if (touch.kind === 'overwrite' || isConstant) return true;
      return touches.some(
        (other) => (covers(other, touch) && precedes(other, touch.node)) || emptiesAfter(other, touch),
      );
    });
  }

  private mayBeWritten(key: string): boolean {
    return this.writtenKeys.has(key) || this.writtenKeys.has(undefined) || this.writtenKeys.has('*') || key === '*';
  }

  private isPrivate(owner: Owner): boolean {
    const variable = variableNaming(owner);
    return (
      !!variable &&
      !this.source.escapes(variable) &&
      variable.references.length > 0 &&
      variable.references.every(invokes)
    );
  }

  /** Whether every way into a private helper leads past an overwrite. */
  private isPreparedByCallers(helper: Owner): boolean {
    const helpers = new Set([helper]);
    for (const current of helpers) {
      if (!this.isPrivate(current) || isSuspendable(current)) return false;
      for (const call of variableNaming(current)!.references) {
        const caller = ownerOf(call);
        if (!caller) return false;
        const prepares = (touch: Touch): boolean =>
          this.isInstance
            ? touch.kind !== 'read' && touch.node.pos < call.parent.end
            : touch.kind === 'overwrite' && precedes(touch, call);
        if (this.byOwner.get(caller)?.some(prepares)) this.preparers.add(caller);
        else helpers.add(caller);
      }
    }
    return true;
  }
}

function touchOf(node: ts.Identifier, shape: ValueShape | undefined): Touch {
  const self = wrapped(node);
  const chain = accessChain(node);
  const { parent } = chain;
  const key = chain === self ? undefined : propertyKey(self.parent as ts.AccessExpression);
  const touch = (kind: Touch['kind']): Touch => ({ node, key, kind, end: parent.end });
  const isDirect = chain === self || chain === wrapped(self.parent);
  const whole = (kind: Touch['kind']): Touch => ({ node, key: undefined, kind, end: parent.end });

  if (isPlainAssignment(parent) && parent.left === chain) {
    if (key === 'length') return { ...whole('overwrite'), empties: true };
    if (key === '*') return touch(shape?.kind === 'array' || shape?.kind === 'call' ? 'overwrite' : 'change');
    return touch(isDirect || shape?.kind !== 'collection' ? 'overwrite' : 'change');
  }
  if (isAssignmentTarget(chain) || ts.isDeleteExpression(parent)) return touch('change');
  if (chain !== self && callOf(chain)) {
    if (shape?.kind === 'new') return touch(isDirect ? 'method' : 'pass');
    if (isDirect && key === 'clear') return { ...whole('overwrite'), empties: true };
    if (isDirect && (key === 'fill' || (key === 'set' && shape?.kind === 'array'))) return whole('overwrite');
    return isDirect ? whole('change') : touch('change');
  }
  const isArgument = ts.isCallExpression(parent) || ts.isNewExpression(parent);
  return touch(isArgument || (chain === self && ts.isVariableDeclaration(parent)) ? 'pass' : 'read');
}

function propertyKey(access: ts.AccessExpression): string {
  const isIndex = ts.isElementAccessExpression(access) && /^\d/.test(literalKey(access.argumentExpression) ?? '');
  return isIndex ? '*' : (accessedKey(access) ?? '*');
}

function covers(earlier: Touch, touch: Touch): boolean {
  if (earlier.kind !== 'overwrite') return false;
  return earlier.key === undefined || earlier.key === touch.key || (touch.key === undefined && touch.kind !== 'change');
}

/** A buffer that is emptied after each use starts the next one empty. */
function emptiesAfter(later: Touch, touch: Touch): boolean {
  const statement = statementOf(later.node);
  const isUnconditional = ts.isExpressionStatement(statement) && contains(statement.parent, touch.node);
  return later.empties === true && later.node.pos > touch.node.pos && isUnconditional;
}

/** Whether the overwrite has surely happened when the node runs. */
function precedes(overwrite: Touch, node: ts.Node): boolean {
  if (overwrite.end > node.pos) return false;
  // Tables are filled in loops and branches, and it cannot be told which elements are read.
  if (overwrite.key === '*') return true;
  let region = statementOf(overwrite.node);
  const isShortCircuited = ts.findAncestor(overwrite.node, (ancestor) => {
    if (ancestor === region) return 'quit';
    const { parent } = ancestor;
    if (ts.isBinaryExpression(parent)) return parent.right === ancestor && isLogical(parent.operatorToken.kind);
    return ts.isIfStatement(parent) && parent.expression !== ancestor;
  });
  if (isShortCircuited) return contains(isShortCircuited, node);
  // `try` does not make its block conditional.
  while (ts.isTryStatement(region.parent.parent ?? region)) region = region.parent.parent;
  return contains(region.parent, node);
}

function isLogical(operator: SyntaxKind): boolean {
  return (
    operator === SyntaxKind.BarBarToken ||
    operator === SyntaxKind.AmpersandAmpersandToken ||
    operator === SyntaxKind.QuestionQuestionToken
  );
}

/** An overwrite that yields a value which nothing uses. */
function onlyStores({ kind, node }: Touch): boolean {
  if (kind !== 'overwrite') return false;
  const { parent } = wrapped(accessChain(node).parent);
  return (
    !isAccess(parent) &&
    !ts.isCallExpression(parent) &&
    !ts.isBinaryExpression(parent) &&
    !ts.isVariableDeclaration(parent) &&
    !ts.isWhileStatement(parent) &&
    !ts.isIfStatement(parent)
  );
}
