// What a variable, a function or a folder is called does not change what is found.
import { ts } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import { readCases } from '../support/cases.js';
import { findingsOf, lintFiles } from '../support/project.js';

/** Frameworks call these, and components, by name. */
const OF_FRAMEWORKS = /^([A-Z]\w*|load|loader|clientLoader|handle)$/;

function identifiersIn(file: string, text: string) {
  const blank = (markup: string) => ' '.repeat(markup.length);
  const code = /\.(vue|svelte)$/.test(file) ? text.replace(/<\/?script.*>/g, blank) : text;
  const found: ts.Identifier[] = [];
  const visit = (node: ts.Node) => void (ts.isIdentifier(node) ? found.push(node) : ts.forEachChild(node, visit));
  if (!file.endsWith('.json')) visit(ts.createSourceFile(`${file}.tsx`, code, ts.ScriptTarget.Latest, true));
  return found;
}

/** Gives every variable, parameter and function another name, and leaves properties and lines as they are. */
function renamed(files: Record<string, string>, ending: string) {
  const declarations = [ts.isVariableDeclaration, ts.isParameter, ts.isBindingElement, ts.isFunctionDeclaration];
  const names = Object.entries(files)
    .flatMap(([file, text]) => identifiersIn(file, text))
    .filter((node) => declarations.some((is) => is(node.parent) && node.parent.name === node))
    .map(({ text }) => text)
    .filter((name) => !OF_FRAMEWORKS.test(name));
  const replacementOf = (node: ts.Identifier) => {
    const { parent, text } = node;
    const isMember =
      ts.isPropertyAccessExpression(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isClassElement(parent) ||
      ts.isMethodDeclaration(parent);
    if (!names.includes(text) || (isMember && parent.name === node) || parent.propertyName === node) return text;
    const isShorthand =
      ts.isShorthandPropertyAssignment(parent) ||
      (ts.isObjectBindingPattern(parent.parent) && parent.name === node && !parent.propertyName);
    return `${isShorthand ? `${text}: ` : ''}x${names.indexOf(text)}${ending}`;
  };
  const rewrite = (file: string, text: string) =>
    identifiersIn(file, text).reduceRight(
      (result, node) => result.slice(0, node.getStart()) + replacementOf(node) + result.slice(node.end),
      text,
    );
  return Object.fromEntries(Object.entries(files).map(([file, text]) => [file, rewrite(file, text)]));
}

describe.each(['', 'Settings', 'Cache', 'Connection'])('with all names changed to end in "%s"', (ending) => {
  test.each(readCases('leaks.txt'))('$name gives the same findings', async ({ files }) => {
    const summaryOf = async (project) =>
      (await findingsOf('mutable-singleton', project))
        .map(({ file, line, priority, data }) => `${file}:${line} ${priority === 'high' ? data.kind : 'no defect'}`)
        .sort();
    const other = renamed(files, ending);
    expect(other).not.toEqual(files);
    expect(await summaryOf(other)).toEqual(await summaryOf(files));
  });
});

describe.each([
  ...'test e2e __mocks__ build dist out vendor scripts templates fixtures examples migrations'
    .split(' ')
    .map((folder) => `${folder}/part.js`),
  ...['part.mock.js', 'test.js', 'part.config.js', 'part-min.js'],
])('%s', (file) => {
  const up = file.includes('/') ? '..' : '.';
  const files = {
    [file]: `import { limit } from '${up}/lib.js';
      export const twice = limit * 2;
      Array.prototype.last = function () {};
      let user;
      export function show(req, res) { res.json(user); user = req.user; }`,
    'lib.js': `import { twice } from './${file}';\nexport const limit = 1;\nexport const get = () => twice;`,
    'main.js': "import './lib.js';",
  };
  const only = ['load-order', 'circular-import', 'monkey-patch', 'mutable-singleton'];

  test.each([{ main: 'main.js' }, { scripts: { start: 'node main.js' } }, {}])(
    'is product code if the product loads it: %j',
    async (manifest) => {
      const { findings } = await lintFiles({ ...files, 'package.json': { type: 'module', ...manifest } }, { only });
      expect(findings.map(({ rule, priority }) => `${rule} ${priority}`).sort()).toEqual([
        'circular-import high',
        'load-order high',
        'monkey-patch normal',
        'mutable-singleton high',
      ]);
    },
  );

  test('is not if only a test does', async () => {
    const project = { [file]: files[file], 'lib.js': 'export const limit = 1;', 'main.js': files['main.js'] };
    const tests = { 'helper.js': `import './${file}';`, 'lib.test.js': "import './helper.js';" };
    const { findings } = await lintFiles({ ...project, ...(file.startsWith('templates') ? {} : tests) }, { only });
    expect(findings.filter(({ priority }) => priority !== 'low')).toEqual([]);
  });
});
