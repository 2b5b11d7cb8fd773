// Tests that run in order on purpose.
import { ts } from 'ts-morph';
import { SEQUENCE_CALL, SEQUENCE_OPTION, SEQUENCE_SETTING } from '../../libraries/test-runners.js';
import type { Source } from '../source.js';
import { wrapped } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';

/** Returns, for a test's function, the outermost suite whose tests are steps of one scenario, or else the test itself. */
export function sequencesIn(source: Source, tests: ReadonlySet<ts.Node>): (test: ts.Node) => ts.Node {
  const suiteOf = (node: ts.Node): ts.Node => enclosingOwner(node) ?? source.file;
  const configured = new Set(
    source.outline.calls.flatMap(({ node, name }) =>
      (name === 'configure' || name === 'bail') && SEQUENCE_SETTING.test(source.textOf(node)) ? suiteOf(node) : [],
    ),
  );
  const isMarked = (callback: ts.Node): boolean => {
    const call = wrapped(callback).parent;
    if (!ts.isCallExpression(call)) return false;
    // A subtest that is awaited is a step of its parent.
    if (ts.isAwaitExpression(call.parent) && tests.has(callback) && tests.has(suiteOf(callback))) return true;
    const options = call.arguments.filter(ts.isObjectLiteralExpression);
    return (
      SEQUENCE_CALL.test(source.textOf(call.expression)) ||
      options.some((one) => SEQUENCE_OPTION.test(source.textOf(one)))
    );
  };
  return (test) => {
    let sequence = isMarked(test) ? suiteOf(test) : test;
    for (let suite = test; suite !== source.file;) {
      suite = suiteOf(suite);
      if (configured.has(suite) || (suite !== source.file && isMarked(suite))) sequence = suite;
    }
    return sequence;
  };
}
