// The part of TOML in which tools name files: tables, strings and lists of strings.
import { objectOr, type JsonObject } from '../project/json.js';
import { record } from './config/unknown.js';

const STATEMENT = /^[ \t]*(?:\[+([^\]\n]+)\]|([^\s=#][^=\n]*)=[ \t]*("""[^]*?"""|\[[^\]]*\]|.*))/gm;
const TEXT_OR_COMMENT = /"([^"\n]*)"|'([^'\n]*)'|#.*/g;

export function readToml(text = ''): JsonObject {
  const top = record();
  let table: string[] = [];
  for (const [, header, key, value = ''] of text.matchAll(STATEMENT)) {
    const steps = (header ?? key!).match(/"[^"]*"|'[^']*'|[\w-]+/g)?.map((step) => step.replace(/["']/g, '')) ?? [];
    if (header !== undefined) table = steps;
    if (header !== undefined || steps.length === 0) continue;
    const texts = [...value.matchAll(TEXT_OR_COMMENT)].flatMap(([, double, single]) => double ?? single ?? []);
    const holder = [...table, ...steps.slice(0, -1)].reduce(
      (outer, step) => (outer[step] = record(objectOr(outer[step]))),
      top,
    );
    holder[steps.at(-1)!] = value.startsWith('[') ? texts : texts[0];
  }
  return top;
}
