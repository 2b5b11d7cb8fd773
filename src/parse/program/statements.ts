import { SyntaxKind, ts } from 'ts-morph';
import { literal, NOTHING, PRIMITIVE_CODE, sequence, UNKNOWN_CODE, type Code } from '../../model/program.js';
import { emittedKind } from '../bindings/bindings.js';
import { variableOf } from '../scopes/variables.js';
import { declaredIdentifiers, hasModifier, nameOf } from '../syntax/nodes.js';
import { unknownCall } from './expressions.js';
import { isFoldable, type Lowering } from './lowering.js';
import { assign, declare, HELD, lowerKey, tested } from './patterns.js';

/** Longer chains of `else if` are flattened, so that the code nests no deeper than the source does. */
const MAX_CHAIN_LENGTH = 30;

export function lowerStatement(to: Lowering, node: ts.Statement | undefined): Code {
  if (!node || hasModifier(node, SyntaxKind.DeclareKeyword)) return NOTHING;
  if (ts.isExpressionStatement(node)) return to.expression(node.expression);
  if (ts.isVariableStatement(node)) return lowerDeclarations(to, node.declarationList);
  if (ts.isBlock(node)) return lowerStatements(to, node.statements);
  if (ts.isReturnStatement(node)) return { op: 'return', value: to.expression(node.expression) };
  if (ts.isThrowStatement(node)) return { op: 'throw', value: to.expression(node.expression) };
  if (ts.isIfStatement(node)) return lowerIf(to, node);
  if (ts.isSwitchStatement(node)) return lowerSwitch(to, node);
  if (ts.isTryStatement(node)) return lowerTry(to, node);
  if (ts.isWithStatement(node)) return unknownCall(to, node, 'with');
  if (ts.isLabeledStatement(node)) return { op: 'breakable', value: to.statement(node.statement) };
  if (ts.isIterationStatement(node, false)) return lowerLoop(to, node);
  if (ts.isBreakOrContinueStatement(node)) {
    // Where a label leads is not followed: the rest of the function becomes uncertain.
    const jump: Code = { op: ts.isBreakStatement(node) ? 'break' : 'continue' };
    return node.label ? sequence([{ op: 'maybe', value: { op: 'return', value: UNKNOWN_CODE } }, jump]) : jump;
  }
  if (ts.isFunctionDeclaration(node)) {
    if (node.name && node.body) to.slots.variables[to.slots.of(variableOf(node.name)!)]!.hoisted = to.function(node);
    return NOTHING;
  }
  if (ts.isClassDeclaration(node)) return node.name ? declare(to, node.name, to.class(node)) : to.class(node);
  if (ts.isEnumDeclaration(node)) return lowerEnum(to, node);
  if (ts.isModuleDeclaration(node)) return lowerNamespace(to, node);
  const index = to.naming.importIndexOf(node);
  const load: Code | undefined = index === undefined ? undefined : { op: 'load', index, isDeclaration: true };
  return ts.isImportEqualsDeclaration(node) ? declare(to, node.name, load ?? UNKNOWN_CODE) : (load ?? NOTHING);
}

export function lowerStatements(to: Lowering, statements: readonly ts.Statement[]): Code {
  return sequence(statements.map((statement) => to.statement(statement)).filter((code) => code !== NOTHING));
}

function lowerDeclarations(to: Lowering, list: ts.VariableDeclarationList): Code {
  const isVar = (list.flags & ts.NodeFlags.BlockScoped) === 0;
  const effective = list.declarations.filter(({ initializer }) => initializer || !isVar);
  return sequence(effective.map(({ name, initializer }) => declare(to, name, to.expression(initializer))));
}

function lowerIf(to: Lowering, node: ts.IfStatement): Code {
  const chain = [node];
  for (let next = node.elseStatement; next && ts.isIfStatement(next); next = next.elseStatement) chain.push(next);
  const branch = (link: ts.IfStatement, otherwise: Code): Code => ({
    op: 'if',
    test: tested(to.expression(link.expression)),
    then: to.statement(link.thenStatement),
    else: otherwise,
  });
  const last = to.statement(chain.at(-1)!.elseStatement);
  const tail = chain.slice(MAX_CHAIN_LENGTH).map((link) => branch(link, NOTHING));
  const rest = tail.length === 0 ? last : sequence([...tail, last].map((value) => ({ op: 'maybe', value })));
  return chain.slice(0, MAX_CHAIN_LENGTH).reduceRight((otherwise, link) => branch(link, otherwise), rest);
}

function lowerSwitch(to: Lowering, node: ts.SwitchStatement): Code {
  const { clauses } = node.caseBlock;
  const matches = (clause: ts.CaseClause): Code => ({
    op: 'binary',
    operator: '===',
    left: HELD,
    right: to.expression(clause.expression),
  });
  const anyOf = (tests: Code[]): Code =>
    tests.length > MAX_CHAIN_LENGTH
      ? UNKNOWN_CODE
      : tests.reduce((left, right) => ({ op: 'logical', operator: '||', left, right }), literal(false));
  // A clause is reached by its own test or by falling through, so it runs if any test since the last exit holds.
  let ways: Code[] = [];
  const parts = clauses.map((clause): Code => {
    ways.push(
      ts.isCaseClause(clause)
        ? matches(clause)
        : { op: 'not', value: anyOf(clauses.filter(ts.isCaseClause).map(matches)) },
    );
    const code: Code = { op: 'if', test: anyOf(ways), then: lowerStatements(to, clause.statements), else: NOTHING };
    const last = clause.statements.at(-1);
    if (last && (ts.isBreakStatement(last) || ts.isReturnStatement(last) || ts.isThrowStatement(last))) ways = [];
    return code;
  });
  return { op: 'with', value: to.expression(node.expression), body: { op: 'breakable', value: sequence(parts) } };
}

function lowerTry(to: Lowering, { tryBlock, catchClause, finallyBlock }: ts.TryStatement): Code {
  const code = { op: 'try', body: to.statement(tryBlock), finally: to.statement(finallyBlock) } as const;
  if (!catchClause) return code;
  const error = catchClause.variableDeclaration?.name;
  return {
    ...code,
    rescue: sequence([error ? declare(to, error, UNKNOWN_CODE) : NOTHING, to.statement(catchClause.block)]),
  };
}

function lowerLoop(to: Lowering, node: ts.IterationStatement): Code {
  const firstSlot = to.slots.variables.length;
  const body = to.statement(node.statement);
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const { initializer } = node;
    const name = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : undefined;
    const bind = name ? declare(to, name, HELD) : assign(to, initializer as ts.Expression, HELD);
    const over = to.expression(node.expression);
    const loop = {
      op: 'each',
      over,
      body: sequence([bind, body]),
      bindings: to.slots.keptIn(node, firstSlot),
    } as const;
    if (ts.isForInStatement(node)) return { ...loop, isKeys: true };
    return node.awaitModifier ? { ...loop, over: { op: 'await', value: over } } : loop;
  }
  if (!ts.isForStatement(node)) {
    const test = to.expression((node as ts.WhileStatement).expression);
    const loop = { op: 'loop', test, body, step: NOTHING, bindings: to.slots.keptIn(node, firstSlot) } as const;
    return ts.isDoStatement(node)
      ? { ...loop, test: literal(true), step: { op: 'if', test, then: NOTHING, else: { op: 'break' } } }
      : loop;
  }
  const { initializer, condition, incrementor } = node;
  const start =
    initializer && ts.isVariableDeclarationList(initializer)
      ? lowerDeclarations(to, initializer)
      : to.expression(initializer);
  const [test, step] = [condition ? to.expression(condition) : literal(true), to.expression(incrementor)];
  return sequence([start, { op: 'loop', test, body, step, bindings: to.slots.keptIn(node, firstSlot) }]);
}

/** Enums and namespaces add to an object that an earlier declaration may have made. */
function extendObject(to: Lowering, name: ts.Identifier, body: Code[]): Code {
  const slot = to.slots.of(variableOf(name)!);
  const existing: Code = { op: 'variable', slot, at: to.source.placeOf(name), isTested: true };
  const value: Code = { op: 'logical', operator: '||', left: existing, right: { op: 'object', properties: [] } };
  return { op: 'with', value: { op: 'declare', slot, value }, body: sequence(body) };
}

function lowerEnum(to: Lowering, node: ts.EnumDeclaration): Code {
  let next: number | undefined = 0;
  const members = node.members.flatMap(({ name, initializer }): Code[] => {
    const value = initializer ? to.expression(initializer) : next === undefined ? PRIMITIVE_CODE : literal(next);
    const [key, isFolded] = [lowerKey(to, name), initializer !== undefined && isFoldable(initializer)];
    next = value.op === 'literal' && typeof value.value === 'number' ? value.value + 1 : undefined;
    const member: Code = { op: 'set', object: HELD, key, value: isFolded ? { op: 'foldable', value } : value };
    // A number also leads back to its name.
    return next === undefined ? [member] : [member, { op: 'set', object: HELD, key: value, value: key }];
  });
  return extendObject(to, node.name, members);
}

function lowerNamespace(to: Lowering, node: ts.ModuleDeclaration): Code {
  const { name, body } = node;
  if (!body || !ts.isIdentifier(name) || !variableOf(name) || emittedKind(node) !== 'namespace') return NOTHING;
  const statements = ts.isModuleBlock(body) ? body.statements : [body as ts.ModuleDeclaration];
  const parts = statements.flatMap((statement) => {
    const isExported = statement === body || hasModifier(statement, SyntaxKind.ExportKeyword);
    const publish = (member: ts.Identifier): Code[] => {
      const variable = variableOf(member);
      if (!variable || variable.isAmbient) return [];
      const value: Code = {
        op: 'variable',
        slot: to.slots.of(variable),
        at: to.source.placeOf(member),
        isTested: true,
      };
      return [{ op: 'set', object: HELD, key: literal(nameOf(member)), value }];
    };
    return [to.statement(statement), ...(isExported ? namesDeclaredBy(statement).flatMap(publish) : [])];
  });
  return extendObject(to, name, parts);
}

function namesDeclaredBy(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => declaredIdentifiers(name));
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name] : [];
}
