import fs from 'node:fs';
import path from 'node:path';
import { compilerNotice } from './parser-only-compiler.js';

/** The licence texts of the packages whose code ends up in the bundle. */
export function thirdPartyNotices(inputFiles) {
  const folders = inputFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const licenceFile = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    const text = licenceFile ? fs.readFileSync(path.join(folder, licenceFile), 'utf8') : license;
    return `${name} ${version}\n\n${text.trim()}\n`;
  });
  return [compilerNotice(), ...notices].join(`\n${'-'.repeat(80)}\n\n`);
}
