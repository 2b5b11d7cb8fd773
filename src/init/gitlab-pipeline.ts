// What a GitLab pipeline declares, with the files that it includes.
import fs from 'node:fs';
import path from 'node:path';
import { objectOr, stringOr, stringsOf } from '../project/json.js';
import type { Checkout } from './checkout.js';
import { yamlObject } from './yaml-insert.js';

export interface Pipeline {
  /** Those in this repository. Absolute. */
  files: string[];
  /** Empty where they depend on a file that cannot be read here. */
  stages: string[];
}

export function readPipeline(checkout: Checkout, mainFile: string): Pipeline {
  const files: string[] = [];
  /** Undefined if neither the file nor what it includes declares stages. */
  const stagesOf = (file: string): string[] | undefined => {
    if (files.includes(file)) return undefined;
    files.push(file);
    const settings = yamlObject(checkout.read(file) ?? '');
    if (!settings) return [];
    const included = [settings.include ?? []].flat().map((entry: unknown) => {
      const local = stringOr(entry) ?? stringOr(objectOr(entry).local);
      const target = local && path.join(checkout.top, local);
      if (!target || !fs.existsSync(target) || !fs.statSync(target).isFile()) return [];
      const stages = stagesOf(target);
      return stages && objectOr(entry).rules ? [] : stages;
    });
    // A list replaces earlier ones, and the including file comes last.
    return settings.stages ? stringsOf([settings.stages].flat(2)) : included.findLast(Boolean);
  };
  return { stages: stagesOf(mainFile) ?? ['test'], files };
}
