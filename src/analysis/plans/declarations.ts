// The graph of one file's declarations.
import { getOrCreate, memoize, weakMemo } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
import type { Member, NameUse, Needs, Piece } from '../../model/needs.js';
import { displayName, isImportRef, stepsOf, type Ref } from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';

/** A top-level statement, or a member that could become one. */
export interface Declaration {
  module: Module;
  /** As its author would write it. A member has its key. */
  name: string;
  code: Piece;
  /** The statement, or that of its owner, and the index of that among the file's. */
  statement: Needs;
  index: number;
  member?: Member;
  owner?: Declaration;
  /** Those of the same file. */
  needs: Declaration[];
  neededBy: Declaration[];
  imports: NameUse[];
}

/** Empty for a file whose needs are not loaded. */
export const declarationsIn = weakMemo((graph: AnalysedGraph) =>
  memoize((module: Module) => new Declarations(module, graph.programs.needsOf(module) ?? [])),
);

export class Declarations {
  readonly all: Declaration[] = [];
  private readonly byName = new Map<Ref, Declaration[]>();
  private readonly members = new Map<Declaration, Declaration[]>();

  constructor(
    private readonly module: Module,
    statements: readonly Needs[],
  ) {
    for (const [index, statement] of statements.entries()) {
      const create = (code: Piece, name: string): Declaration => {
        const imports = code.mentions.filter(([ref]) => isImportRef(ref));
        return { module, name, code, statement, index, needs: [], neededBy: [], imports };
      };
      if (statement.declares.length + statement.mentions.length === 0) continue;
      const owner = create(statement, displayName(statement.declares[0] ?? ''));
      const members = (statement.members ?? []).map((member) => ({ ...create(member, member.key), member, owner }));
      this.all.push(owner, ...members);
      this.members.set(owner, members);
      for (const name of [...statement.declares, ...(statement.follows ?? [])])
        getOrCreate(this.byName, name, () => []).push(owner);
    }
    for (const declaration of this.all) {
      const mentioned = declaration.code.mentions.flatMap(([ref]) => (isImportRef(ref) ? [] : this.at(ref)));
      // What assigns a variable has to be in its file.
      const joined = declaration.member
        ? []
        : declaration.statement.declares.flatMap((name) => this.statementsOf(name));
      for (const other of new Set([...mentioned, ...joined, ...(this.members.get(declaration) ?? [])])) {
        if (other === declaration) continue;
        declaration.needs.push(other);
        other.neededBy.push(declaration);
      }
    }
  }

  /** Those that declare, assign or label the variable. */
  statementsOf(name: Ref): Declaration[] {
    return this.byName.get(name) ?? [];
  }

  /** What an export's ref names, or the member of it that has the key. */
  exported(ref: Ref, key?: string): Declaration | undefined {
    const found = this.statementsOf(ref).find(({ statement }) => statement.declares.includes(ref));
    const [alias] = ref === 'default' && found?.code.mentions.length === 1 ? found.code.mentions[0]! : [];
    // `export default name` only passes the variable on.
    if (
      alias !== undefined &&
      this.module.facts.bindings.some((one) => one.name === ref && one.value?.kind === 'alias')
    )
      return this.exported(alias, key);
    return (found && this.members.get(found)!.find(({ name }) => name === key)) ?? found;
  }

  private at(ref: Ref): Declaration[] {
    const [root, key] = stepsOf(ref);
    const found = this.statementsOf(root!);
    const member = found.flatMap((owner) => this.members.get(owner)!).find(({ name }) => name === key);
    return member ? [member] : found;
  }
}

/** The declarations with all that they need. Members take their owner along, unless they are to be taken out of it. */
export function withNeeded(roots: Iterable<Declaration>, splitsOwners = false): Set<Declaration> {
  const found = new Set(roots);
  for (const { needs, owner } of found) {
    for (const other of needs) found.add(other);
    if (owner && !splitsOwners) found.add(owner);
  }
  return found;
}

/** The declarations with all that need them, and the helpers that nothing else needs. */
export function withUsers(roots: Iterable<Declaration>, isExported: (one: Declaration) => boolean): Set<Declaration> {
  const found = new Set(roots);
  for (const { neededBy } of found) for (const other of neededBy) found.add(other);
  for (let size = 0; size < found.size;) {
    size = found.size;
    for (const one of found) {
      for (const other of one.needs) {
        const isOwnHelper = !isExported(other) && other.neededBy.every((user) => found.has(user));
        if (other.owner === one || (isOwnHelper && !other.owner)) found.add(other);
      }
    }
  }
  return found;
}
