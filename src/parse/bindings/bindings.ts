import { SyntaxKind, ts } from 'ts-morph';
import { partition, unique } from '../../base/collections.js';
import type { BindingFact } from '../../model/facts.js';
import { COMPUTED_KEY, holderOf, isMember, lastStepOf } from '../../model/refs.js';
import { initialRef } from '../names/aliases.js';
import type { Naming } from '../names/naming.js';
import { isAmbient } from '../scopes/declarations.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  assignedValue,
  calledMethod,
  hasModifier,
  isFunction,
  isPrivate,
  isStatic,
  keyText,
  nameOf,
} from '../syntax/nodes.js';
import type { Mutation } from '../writes/mutations.js';
import { scratchConditions, staysInCall } from './scratch.js';
import { shapeOf } from './shapes.js';

/** The file's module-level names, one fact for each. The first declaration of a name wins. */
export class Bindings {
  private readonly byName = new Map<string, BindingFact>();

  constructor(
    private readonly source: Source,
    private readonly naming: Naming,
    mutations: readonly Mutation[],
  ) {
    for (const variable of source.outline.moduleVariables) this.addVariable(variable);
    for (const statement of source.file.statements) {
      if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) {
        this.add(nameOf(statement.name), 'type', statement.name);
      }
    }
    for (const { node } of source.outline.classes) this.addClass(node);
    for (const mutation of mutations) this.addAssignedStatic(mutation);
  }

  all(): BindingFact[] {
    return [...this.byName.values()];
  }

  get(name: string): BindingFact | undefined {
    return this.byName.get(name);
  }

  add(
    name: string,
    kind: BindingFact['kind'],
    at: ts.Node,
    initializer?: ts.Expression,
    type?: ts.TypeNode,
  ): BindingFact {
    let binding = this.byName.get(name);
    if (!binding) {
      const isClass = initializer !== undefined && ts.isClassExpression(assignedValue(initializer));
      binding = { name, kind: isClass ? 'class' : kind, ...this.source.placeOf(at) };
      const value = shapeOf(this.naming, initializer && assignedValue(initializer), type);
      if (value) binding.value = value;
      const made = kind !== 'let' && initializer && assignedValue(initializer);
      if (made && ts.isCallExpression(made) && calledMethod(made) === 'freeze') binding.isFrozen = true;
      const actions = made && value?.kind === 'call' ? actionsIn(made, 0) : [];
      if (actions.length > 0) binding.actions = unique(actions);
      this.byName.set(name, binding);
    }
    return binding;
  }

  private addVariable(variable: Variable): void {
    const { key, kind, declaration } = variable;
    if (key === undefined || this.naming.variableRef(variable) !== key) return;
    const name = declaration.name!;
    if (kind === 'function' || kind === 'class') {
      this.add(key, kind, name).isAsync = this.givesPromise(declaration) || undefined;
    } else if (kind === 'enum') {
      this.add(key, hasModifier(declaration, SyntaxKind.ConstKeyword) ? 'const-enum' : 'enum', name);
    } else if (kind === 'namespace') {
      const blocks = [...((declaration.parent as ts.SourceFile).statements ?? [declaration])].filter(
        (block) => ts.isModuleDeclaration(block) && keyText(block.name) === variable.name,
      );
      this.add(key, strongestKind(blocks.map(emittedKind)), name);
    } else if ((kind === 'const' || kind === 'let' || kind === 'var') && !isAmbient(declaration)) {
      const whole = ts.isVariableDeclaration(declaration) ? declaration : undefined;
      const binding = this.add(key, kind, name, whole?.initializer, whole?.type);
      const part = ts.isBindingElement(declaration) ? initialRef(this.naming, declaration) : undefined;
      if (part !== undefined) binding.value = { kind: 'alias', ref: part };
      const takenFrom = ts.isBindingElement(declaration) ? this.madeWith(declaration) : undefined;
      if (takenFrom) binding.takenFrom = takenFrom;
      const scratchIf = scratchConditions(variable, binding.value, this.source);
      if (scratchIf) binding.scratchIf = scratchIf;
      if (staysInCall(variable, this.source)) binding.staysInCall = true;
      const isEmpty = kind !== 'const' && whole && (!whole.initializer || binding.value?.kind === 'nothing');
      const [writes, reads] = partition(isEmpty ? variable.references : [], isAssignmentTarget);
      if (writes.length > 0 && !writes.some((write) => this.source.timing.isTopLevel(write)))
        binding.readIn = unique(reads.flatMap((read) => this.naming.contexts.of(read).within ?? []));
      if (whole?.initializer && this.givesPromise(whole.initializer)) binding.isAsync = true;
    }
  }

  private givesPromise(node: ts.Node): boolean {
    return (
      isFunction(node) &&
      (hasModifier(node, SyntaxKind.AsyncKeyword) ||
        (!!node.type && this.source.textOf(node.type).startsWith('Promise<')))
    );
  }

  private addClass(node: ts.ClassLikeDeclaration): void {
    const className = this.naming.declaredName(node);
    if (className === undefined) return;
    this.add(className, 'class', node.name ?? node);
    for (const member of node.members) {
      if (!isStatic(member) || keyText(member.name) === undefined) continue;
      const name = this.naming.declaredName(member)!;
      if (ts.isPropertyDeclaration(member)) this.add(name, 'static', member.name, member.initializer, member.type);
      else if (ts.isAccessor(member)) this.add(name, 'static', member.name).value = { kind: 'accessor' };
      else
        Object.assign(this.add(name, 'function', member.name!), {
          isPrivate: isPrivate(member) || undefined,
          isAsync: this.givesPromise(member) || undefined,
        });
    }
  }

  /** `Counter.total = 0` at load declares a static field in all but syntax. */
  private addAssignedStatic({ ref, how, node, value }: Mutation): void {
    if (how !== 'assign' || !isMember(ref) || [COMPUTED_KEY, 'prototype'].includes(lastStepOf(ref))) return;
    const holder = this.byName.get(holderOf(ref));
    if (holder?.kind !== 'class' && holder?.kind !== 'function') return;
    if (!this.source.timing.isTopLevel(node)) return;
    const binding = this.add(ref, 'static', node, value);
    // `static total;` followed by `static { this.total = []; }`
    const shape = binding.value ?? shapeOf(this.naming, value);
    if (shape) binding.value = shape;
  }

  private madeWith({ parent, name, propertyName }: ts.BindingElement): BindingFact['takenFrom'] {
    const made = ts.isVariableDeclaration(parent.parent) ? shapeOf(this.naming, parent.parent.initializer) : undefined;
    const key = propertyName ?? name;
    return made?.kind === 'call' && ts.isIdentifier(key) ? { callee: made.callee, key: nameOf(key) } : undefined;
  }
}

function actionsIn(node: ts.Node, depth: number): string[] {
  if (ts.isCallExpression(node))
    return depth < 4 ? node.arguments.flatMap((argument) => actionsIn(argument, depth + 1)) : [];
  const name = isFunction(node) ? node.parameters[0]?.name : undefined;
  const uses = name && ts.isIdentifier(name) ? variableOf(name)!.references : [];
  return uses
    .filter(({ parent }) => ts.isCallExpression(parent))
    .map((use) => {
      const member = ts.findAncestor(use, (above) => (above === node ? 'quit' : ts.isObjectLiteralElement(above)));
      return keyText((member as ts.NamedDeclaration | undefined)?.name) ?? COMPUTED_KEY;
    });
}

type EmittedKind = 'type' | 'const-enum' | 'namespace';

function strongestKind(kinds: EmittedKind[]): EmittedKind {
  return kinds.includes('namespace') ? 'namespace' : kinds.includes('const-enum') ? 'const-enum' : 'type';
}

/** A namespace that holds only types or const enums leaves nothing in the output. */
export function emittedKind(node: ts.Node): EmittedKind {
  if (ts.isModuleDeclaration(node)) return node.body ? emittedKind(node.body) : 'namespace';
  if (ts.isModuleBlock(node)) return strongestKind(node.statements.map(emittedKind));
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return 'type';
  if (ts.isImportEqualsDeclaration(node) && !hasModifier(node, SyntaxKind.ExportKeyword)) return 'type';
  return ts.isEnumDeclaration(node) && hasModifier(node, SyntaxKind.ConstKeyword) ? 'const-enum' : 'namespace';
}
