// Following a plan one step at a time frees what each step promises, and keeps what the program prints.
import { expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject } from '../support/project.js';
import { seededRandom, seeds } from '../support/random.js';
import { fixProject, runNode } from './support.js';

/** Functions that call earlier ones, scattered over files, so that only their places make cycles. */
function scatteredFunctions(seed: number) {
  const random = seededRandom(seed);
  const size = 3 + random.below(4);
  const functions = Array.from({ length: size * 3 }, (_, index) => ({
    name: `compute${index}`,
    file: index % size,
    isStatic: random.below(4) === 0,
    calls: [...new Set(Array.from({ length: index === 0 ? 0 : random.below(3) }, () => random.below(index)))],
  })).sort((a, b) => a.file - b.file);
  const byNumber = (index: number) => functions.find(({ name }) => name === `compute${index}`)!;
  const holderOf = ({ name, file, isStatic }) => (isStatic ? `Tools${file}` : name);
  const callOf = (one) => `${one.isStatic ? `${holderOf(one)}.` : ''}${one.name}()`;
  const importOf = (one, isDirect: boolean) =>
    `import { ${holderOf(one)} } from './${isDirect ? `m${one.file}` : 'index'}.js';`;
  const files = {};
  for (let file = 0; file < size; file++) {
    const own = functions.filter((one) => one.file === file);
    const isDirect = random.below(3) > 0;
    const body = ({ name, calls }) =>
      `${name}() { return ${[`'${name}'`, ...calls.map(byNumber).map(callOf)].join(' + ')}; }`;
    const others = own.flatMap(({ calls }) => calls.map(byNumber)).filter((one) => one.file !== file);
    const statics = own.filter(({ isStatic }) => isStatic).map((one) => `  static ${body(one)}\n`);
    files[`m${file}.js`] = [
      ...new Set(others.map((one) => importOf(one, isDirect))),
      ...own.filter(({ isStatic }) => !isStatic).map((one) => `export function ${body(one)}`),
      `export class Tools${file} {\n${statics.join('')}  size() { return ${file}; }\n}\n`,
    ].join('\n');
  }
  files['index.js'] = Array.from({ length: size }, (_, file) => `export * from './m${file}.js';\n`).join('');
  const imports = new Set(
    functions.map((one) =>
      importOf(one, random.below(2) === 0).replace(/m\d+|index/, (name) => (one.isStatic ? 'index' : name)),
    ),
  );
  files['main.js'] = `${[...imports].join('\n')}\nconsole.log(${functions.map(callOf).join(', ')});\n`;
  return files;
}

test.each(seeds(12))('each step frees what it promises (seed %i)', { tags: ['slow'] }, async (seed) => {
  const root = createProject(scatteredFunctions(seed));
  const printed = runNode(root, 'main.js');
  expect(printed.status).toBe(0);
  const cycles = async () => (await lint({ cwd: root, only: ['circular-import'], cache: false })).findings;
  const filesIn = (findings) => findings.flatMap(({ data }) => data.files).sort();
  for (let findings = await cycles(); ;) {
    const step = findings.map(({ data }) => data.steps[0]).find((first) => first && first.fix !== 'manual');
    if (!step) break;
    const promised = filesIn(findings).filter((file) => !step.freedFiles.includes(file));
    const { account, declined } = await fixProject(root, step.fix === 'unsafe', [step.id]);
    findings = await cycles();
    expect([declined, filesIn(findings)], `${step.title}\n${account}`).toEqual([[], promised]);
  }
  expect(runNode(root, 'main.js')).toEqual(printed);
});
