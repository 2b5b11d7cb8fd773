// A test's mock of a barrel, and its own imports of that, follow the tested import to the file behind the barrel.
import { ts } from 'ts-morph';
import type { Mock, Module } from '../../graph/types.js';
import { MOCKERS } from '../../libraries/test-runners.js';
import { decline } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { importSitesOf, specifierOf } from '../syntax/modules.js';
import { findAll, rootOf } from '../syntax/nodes.js';
import { quoted } from '../syntax/style.js';
import { specifierFor } from './specifier.js';

export function planMockCarry(draft: Draft, { by, of, specifier }: Mock, source: Module): Change {
  const [test, parsed] = [draft.graph.byFile.get(by.file)!, draft.open(by.file)];
  const old = [specifier, ...test.imports.flatMap(({ to, fact }) => (to?.file === of.file ? fact.specifier : []))];
  const path = specifierFor(draft, test, source.file);
  if (test.facts.mentions.some((other) => other.specifier === path)) decline(`${by.file} mocks ${source.file} already`);
  const mocked = findAll(parsed.ast, ts.isCallExpression).flatMap(({ expression, arguments: [first] }) =>
    first && ts.isStringLiteralLike(first) && MOCKERS.includes(rootOf(expression).getText()) ? first : [],
  );
  const change = new Change();
  for (const literal of [...mocked, ...importSitesOf(parsed, old).map((site) => specifierOf(site)!)])
    if (old.includes(literal.text))
      change.in(parsed).replace(literal, quoted({ ...parsed.style, quote: literal.getText()[0]! }, path));
  return change;
}
