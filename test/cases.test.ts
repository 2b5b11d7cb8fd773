// Runs test/cases/*.txt. A case is a small project and the findings that it must give:
//   === name
//   check: rule,rule                    the rules to run; their findings must equal the expect lines
//   expect: circular-import a.ts b.ts   the files of one group, sorted
//   expect: package-cycle a b           the units of one group, sorted
//   expect: other-rule file symbol
//   problem: kind file                  the report's problems must equal these lines
//   risk: breaks                        the risk of the first cycle
//   says: text                          is part of a finding's or a problem's message
//   priority: low rule file symbol      the priority of one finding
//   high: file symbol                   the findings of high priority must equal these lines, or `none`
//   path: file:line file:line           the related places of one finding
//   advises: text                       is part of a suggestion
//   cut: from to                        the first step of the first cycle removes this import; `not-cut` if it does not
//   remedy: name                        its remedy; `not-remedy` names one that no step may have
//   step: flags                         makes it with these flags, or `-`; it must free what it promises
//   fix: flags                          runs archlint with these first
//   prints: file text                   what Node prints for the file, before and after that
//   link: path target                   a symbolic link to create
//   -- path --                          starts a file
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { lint } from '../dist/index.js';
import { fixProject, runNode } from './fix/support.js';
import { CASES, readCases } from './support/cases.js';
import { createProject, runCli } from './support/project.js';

async function checkPlan(root: string, field: (key: string) => string[]) {
  if (['cut', 'not-cut', 'remedy', 'not-remedy', 'step'].flatMap(field).length === 0) return;
  const cycles = async () => (await lint({ cwd: root, only: ['circular-import'], cache: false })).findings;
  const sizeOf = (findings) => findings.flatMap(({ data }) => data.files).length;
  const before = await cycles();
  const { steps } = before[0].data;
  const cuts = steps[0]?.imports.map(({ from, to }) => `${from} ${to}`) ?? [];
  expect(cuts).toEqual(expect.arrayContaining(field('cut')));
  for (const cut of field('not-cut')) expect(cuts).not.toContain(cut);
  for (const remedy of field('remedy')) expect(steps[0].remedy).toBe(remedy);
  for (const remedy of field('not-remedy')) expect(steps.map((step) => step.remedy)).not.toContain(remedy);
  for (const flags of field('step')) {
    await fixProject(root, flags === '--unsafe', [steps[0].id]);
    expect(sizeOf(before) - sizeOf(await cycles())).toBe(steps[0].frees);
    for (const [main, ...text] of field('prints').map((line) => line.split(' ')))
      expect(runNode(root, main).stdout.trim()).toBe(text.join(' '));
  }
}

describe.each(fs.readdirSync(CASES))('%s', (file) => {
  for (const { name, field, files } of readCases(file)) {
    test(name, async () => {
      const root = createProject(files);
      for (const [link, target] of field('link').map((line) => line.split(' '))) {
        fs.mkdirSync(path.dirname(path.join(root, link)), { recursive: true });
        fs.symlinkSync(target, path.join(root, link));
      }
      await checkPlan(root, field);
      for (const flags of field('fix')) {
        const printed = () =>
          field('prints')
            .map((line) => line.split(' ')[0])
            .map((main) => `${main} ${runNode(root, main).stdout.trim()}`);
        expect(printed()).toEqual(field('prints'));
        runCli(root, flags.split(' '));
        expect(printed()).toEqual(field('prints'));
      }
      const { findings, problems } = await lint({ cwd: root, only: field('check')[0].split(','), cache: false });
      const described = findings.map(({ rule, file, symbol, data }) =>
        rule.match(/^(circular-import|package-cycle)$/)
          ? `${rule} ${(data.units ?? data.files).join(' ')}`
          : `${rule} ${file} ${symbol}`.trimEnd(),
      );
      expect(described.toSorted()).toEqual(field('expect').sort());
      expect(problems.map(({ kind, file }) => `${kind} ${file}`).sort()).toEqual(field('problem').sort());
      for (const risk of field('risk')) expect(findings.find(({ data }) => data.risk).data.risk).toBe(risk);
      expect(findings.map((finding, index) => `${finding.priority} ${described[index]}`)).toEqual(
        expect.arrayContaining(field('priority')),
      );
      if (field('high').length > 0) {
        const high = findings
          .filter(({ priority }) => priority === 'high')
          .map(({ file, symbol }) => `${file} ${symbol}`);
        expect(high.sort()).toEqual(
          field('high')
            .filter((line) => line !== 'none')
            .sort(),
        );
      }
      const paths = findings.map(({ related }) => related.map(({ file, line }) => `${file}:${line}`).join(' '));
      expect(paths).toEqual(expect.arrayContaining(field('path')));
      for (const text of field('advises'))
        expect(
          findings
            .flatMap(({ suggestions }) => suggestions.flatMap(({ title, details = [] }) => [title, ...details]))
            .join(),
        ).toContain(text);
      for (const text of field('says'))
        expect([...findings, ...problems].map(({ message }) => message).join()).toContain(text);
    });
  }
});
