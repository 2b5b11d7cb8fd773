// What decides whether Angular's compiler loads an imported component lazily.
import { ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import type { AngularComponent } from '../../model/facts.js';
import { importIndexOf } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { keyText, literalKey, propertyOf } from '../syntax/nodes.js';

export function findAngularComponents(naming: Naming): AngularComponent[] | undefined {
  const { outline, code } = naming.source;
  if (!code.includes('@Component(')) return undefined;
  const imported = groupBy(outline.moduleVariables, (variable) => importIndexOf(naming.variableRef(variable) ?? ''));
  return outline.calls.flatMap(({ node, name }) => {
    if (name !== 'Component' || !ts.isCallExpression(node) || !ts.isDecorator(node.parent)) return [];
    const textOf = (key: string): string | undefined => {
      const value = propertyOf(node.arguments[0], key);
      return value && literalKey(value);
    };
    const list = propertyOf(node.arguments[0], 'imports');
    const onlyListed = [...imported].flatMap(([index, variables]) => {
      const uses = variables.flatMap(({ references }) => references);
      return index !== undefined && uses.length > 0 && uses.every(({ parent }) => parent === list) ? index : [];
    });
    const template = textOf('template');
    return {
      name: keyText((node.parent.parent as ts.ClassDeclaration).name) ?? 'default',
      selector: textOf('selector'),
      template: template?.includes('@defer') ? template : undefined,
      templateUrl: textOf('templateUrl'),
      onlyListed,
    };
  });
}
