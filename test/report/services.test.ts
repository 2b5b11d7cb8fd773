import fs from 'node:fs';
import path from 'node:path';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import MarkdownIt from 'markdown-it';
import { describe, expect, test } from 'vitest';
import { formatGithub } from '../../src/report/formats/github.js';
import { formatMarkdown } from '../../src/report/formats/markdown.js';
import { createRepository, createSandbox, MANIFEST, modules, STATIC_CLASS } from '../git/repository.js';
import { REPOSITORY } from '../support/project.js';

const ODD = 'a, 100% `<b>|[x](y){0}::\n.js';
const SCHEMA = path.join(REPOSITORY, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');

/** A project in a subfolder, with a cycle, a warning in an oddly named file, and two equal problems. */
function createProject() {
  return createRepository({
    'package.json': null,
    'my web/package.json': MANIFEST,
    ...modules('my web/a: b', 'my web/b: a gone gone'),
    [`my web/${ODD}`]: `// \`\`\`\` <script>\n${STATIC_CLASS}`,
  }).at('my web');
}

/** A report and its context, for cases that no small project gives. */
function reportWith(amount: number, message: string) {
  const finding = {
    rule: 'team/rule',
    severity: 'error',
    file: 'a.js',
    line: 1,
    column: 1,
    message,
    related: [],
    suggestions: [],
    data: {},
  };
  const findings = Array.from({ length: amount }, () => finding);
  return [
    { summary: { files: 1, errors: amount, warnings: 0 }, findings, problems: [], notices: [] },
    { rootInRepository: '', linesOf: () => [], verbose: true },
  ] as const;
}

describe('sarif', () => {
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(
    JSON.parse(fs.readFileSync(SCHEMA, 'utf8')),
  );
  const runOf = (project) => {
    const log = JSON.parse(project.archlint('--format', 'sarif').stdout);
    expect(validate(log) ? [] : validate.errors).toEqual([]);
    return log.runs[0];
  };

  test('is valid, with paths from the top of the repository, help, related places and problems', () => {
    const { results, tool, invocations } = runOf(
      createProject().write({ [ODD]: `import ${JSON.stringify(`./${ODD}`)};\n${STATIC_CLASS}` }),
    );
    const uris = results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri);
    expect(uris.map(decodeURIComponent).sort()).toEqual([`my web/${ODD}`, `my web/${ODD}`, 'my web/a.js']);
    for (const { ruleId, ruleIndex } of results) {
      expect(tool.driver.rules[ruleIndex]).toMatchObject({ id: ruleId, help: { text: expect.stringMatching(/\w/) } });
    }
    const cycle = results[uris.indexOf('my%20web/a.js')];
    expect(cycle.relatedLocations.map(({ id }) => id)).toEqual([1, 2]);
    expect(cycle.message.text).toContain('[my web/b.js:1](2)');
    expect(results.map(({ message }) => message.text).join()).toContain('\\[x\\](y){{0}}');
    expect(invocations[0].toolExecutionNotifications).toHaveLength(2);
  });

  test('keeps its fingerprints when lines move, and is valid without results', () => {
    const project = createSandbox(modules('a: b', 'b: a'));
    const [before] = runOf(project).results;
    const [after] = runOf(project.write({ 'a.js': `\n\n${project.read('a.js')}` })).results;
    expect(after.locations).not.toEqual(before.locations);
    expect(after.partialFingerprints).toEqual(before.partialFingerprints);
    expect(runOf(project.write(modules('b'))).results).toEqual([]);
  });
});

describe('github', () => {
  test('gives one command for each finding and cause of problems, with names escaped', () => {
    const { status, stdout } = createProject().archlint('--format', 'github');
    expect(status).toBe(1);
    expect(stdout.split('\n').map((line) => line.split('::').slice(0, 2).join('::'))).toEqual([
      '::error file=my web/a.js,line=1,col=1,title=archlint%3A circular-import',
      '::warning file=my web/b.js,line=2,title=archlint%3A incomplete analysis (unresolved-import)',

      expect.stringMatching(/^::warning file=my web\/a%2C 100%25 `<b>\|\[x\]\(y\)\{0\}%3A%3A%0A\.js,line=2,col=\d+,/),
      '1 error and 1 warning in 3 files. The analysis is incomplete: 2 problems.',
      '',
    ]);
  });

  test('says when there is more than GitHub shows, and keeps messages short', () => {
    const lines = formatGithub(...reportWith(11, 'x'.repeat(5000))).split('\n');
    expect(lines[0].split('::')[2]).toHaveLength(4096);
    expect(lines[11]).toMatch(/^::notice .*only 10 errors/);
  });

  test('takes the workspace for the top where there is no .git', () => {
    const workspace = createSandbox({ 'web/package.json': MANIFEST, ...modules('web/a: a') });
    const { stdout } = workspace.at('web', { GITHUB_WORKSPACE: workspace.folder }).archlint('--format', 'github');
    expect(stdout).toMatch(/^::error file=web\/a.js,/);
  });
});

test('gitlab has the required fields, and fingerprints that are unique across projects', () => {
  const project = createProject();
  const twin = project.at('../twin').write({ 'package.json': MANIFEST, ...modules('a: b', 'b: a gone') });
  const issues = [project, twin].flatMap((at) => JSON.parse(at.archlint('--format', 'gitlab').stdout));
  expect(issues[0]).toEqual({
    description: expect.stringContaining('2 files load each other'),
    check_name: 'circular-import',
    fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
    severity: 'major',
    location: { path: 'my web/a.js', lines: { begin: 1 } },
  });
  expect(issues[1]).toMatchObject({ severity: 'minor', location: { path: `my web/${ODD}` } });
  expect(new Set(issues.map(({ fingerprint }) => fingerprint)).size).toBe(6);
});

describe('markdown', () => {
  const markdown = new MarkdownIt({ html: true, linkify: true });

  test('shows names and source as text', () => {
    const html = markdown.render(createProject().archlint('--format', 'markdown').stdout);
    expect(html).toContain('<code>my web/a, 100% `&lt;b&gt;|[x](y){0}::\ufffd.js:2:');
    expect(html).toContain('<code class="language-js">// ```` &lt;script&gt;\nexport class Util {');
    expect(html).toContain('<td>circular-import</td>');
    expect(html).toContain('Cannot find &quot;./gone.js&quot;.');
  });

  test.each([
    '# a',
    '- a',
    '1. a',
    '---',
    '<img src=x> &amp; *a* __b__ ~~c~~ `d` [e](f) ![g](h) \\',
    'https://a.invalid/b',
  ])('shows the message %s as it is', (message) => {
    expect(markdown.render(formatMarkdown(...reportWith(1, message)))).toContain(
      `<p>${markdown.utils.escapeHtml(message)}</p>`,
    );
  });

  test('stays within the size of a job summary', () => {
    const text = formatMarkdown(...reportWith(2000, 'ü'.repeat(500)));
    expect(Buffer.byteLength(text)).toBeLessThan(2 ** 20);
    expect(text).toMatch(/The rest is left out.*\n$/);
  });
});
