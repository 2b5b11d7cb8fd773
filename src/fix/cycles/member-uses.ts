// Where a top-level class or object is used, in its own file and in those that import it.
import { ts } from 'ts-morph';
import { declarationsIn } from '../../analysis/plans/declarations.js';
import { isPublic } from '../../analysis/plans/exposure.js';
import { isStarExport } from '../../analysis/plans/names-taken.js';
import { isRewritable, type Edge, type Module } from '../../graph/types.js';
import { isStatic } from '../../parse/syntax/nodes.js';
import { decline, Postponed } from '../decline.js';
import type { Draft } from '../draft.js';
import { bindingsOf, exportSiteOf, importedName } from '../syntax/modules.js';
import {
  accessOn,
  findAll,
  isInLink,
  isInType,
  isThis,
  isWritten,
  keyOf,
  keyText,
  placeOf,
  thisContainer,
  wrapped,
  type Access,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';
import { hasWord } from '../texts.js';
import { siteOf } from './statements.js';

/** A variable that holds the owner, with the places that take one of the keys from it. */
export interface Holder {
  parsed: Parsed;
  variable: Variable;
  accesses: Access[];
  /** Absent in the owner's own file. */
  edge?: Edge;
}

export class MemberUses {
  readonly holders: Holder[] = [];
  /** Code that cannot be followed may take any member. */
  escapes = false;

  constructor(
    private readonly draft: Draft,
    private readonly home: Module,
    statement: ts.Statement,
    private readonly owner: string,
    private readonly keys: readonly string[],
  ) {
    const parsed = draft.open(home.file);
    const variable = parsed.scopes.lookUp(owner, parsed.ast);
    if (variable) this.add(parsed, variable);
    for (const keyword of findAll(statement, (node) => isThis(node) && isStatic(thisContainer(node) ?? node))) {
      const access = accessOn(keyword);
      const key = access && keyOf(access);
      this.escapes ||= key === undefined || keys.includes(key);
      if (
        key === undefined &&
        (access ? isWritten(access) : /assign|define/.test(keyword.parent.getText().slice(0, 30)))
      )
        decline(`a member of ${owner} may be replaced at ${placeOf(keyword)}`);
    }
    const exporters = new Set([home]);
    for (const exporter of exporters) {
      const mayUse = draft.context.untracked
        .of(exporter.file)
        .some(({ kind, text }) => kind === 'computed' || keys.some((key) => hasWord(text, key)));
      this.escapes ||= mayUse || isPublic(draft.graph, exporter);
      for (const edge of exporter.importers) if (this.follow(edge)) exporters.add(edge.from);
    }
  }

  /** Returns whether the importer passes the owner on. */
  private follow(edge: Edge): boolean {
    const { draft } = this;
    const { from, to, fact } = edge;
    if (isStarExport(edge)) return true;
    const isOwner = (name: string): boolean => {
      const origin = draft.graph.names.originOf(to, name);
      return (
        origin?.module === this.home && declarationsIn(draft.graph)(this.home).exported(origin.ref)?.name === this.owner
      );
    };
    const taken = fact.names.filter(({ name }) => name === '*' || isOwner(name));
    if (taken.length === 0) return false;
    const isWhole = taken.some(({ name }) => name === '*');
    if (fact.syntax === 're-export' && !isWhole) return true;
    if (fact.syntax !== 'import' || isWhole || !isRewritable(from)) return !(this.escapes = true);
    if (draft.contents.has(from.file)) throw new Postponed();
    const parsed = draft.open(from.file);
    const bindings = bindingsOf(siteOf(draft, parsed, edge) as ts.ImportDeclaration).filter((one) =>
      isOwner(importedName(one)!),
    );
    return bindings.map(({ name }) => this.add(parsed, parsed.scopes.variableOf(name!)!, edge)).includes(true);
  }

  /** Returns whether the variable is exported. */
  private add(parsed: Parsed, variable: Variable, edge?: Edge): boolean {
    const holder: Holder = { parsed, variable, accesses: [], edge };
    this.holders.push(holder);
    // An instance leads back to its class.
    this.escapes ||= /\.constructor\b|\bnew\.target\b/.test(parsed.text);
    const uses = parsed.scopes.usesOf(variable).filter((use) => !isInLink(use));
    for (const use of uses) {
      const access = accessOn(use);
      const key = access && keyOf(access);
      const { parent } = wrapped(use);
      if (key !== undefined && this.keys.includes(key)) holder.accesses.push(access!);
      else if (key === undefined && !exportSiteOf(use) && !isHarmless(use)) this.escapes = true;
      // `spyOn(Owner, 'key')`
      const named = ts.isCallExpression(parent) ? parent.arguments.filter(ts.isStringLiteralLike).map(keyText) : [];
      const isAssigned = access
        ? isWritten(access) && (key === undefined || this.keys.includes(key))
        : ts.isCallExpression(parent) && parent.arguments[0] === use && parent.expression.getText() === 'Object.assign';
      if (isAssigned || this.keys.some((one) => named.includes(one)))
        decline(`a member of ${variable.name} may be replaced at ${placeOf(use)}`);
    }
    return uses.some((use) => exportSiteOf(use));
  }
}

/** `new Owner()`, `x instanceof Owner`, and the type of an instance. */
function isHarmless(use: ts.Node): boolean {
  const outer = wrapped(use);
  const { parent } = outer;
  if (isInType(use)) return !ts.isTypeQueryNode(parent);
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  return ts.isNewExpression(parent) && parent.expression === outer;
}
