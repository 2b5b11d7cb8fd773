import { folderOf, join } from '../base/paths.js';
import { inOrder, type Start } from './setup.js';
import type { Site } from './site.js';

const SCRIPT = /<!--[^]*?-->|<script\b([^>]*)>([^]*?)<\/script/gi;
const SOURCE = /\bsrc\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i;
const INLINE_IMPORT = /\bimport\s*(?:[\w\s$,*{}]*?from\s*)?['"]([./][^'"]*)['"]/g;

/** The module scripts of an HTML page, each after those above it. `urlRoot` is where `/src/main.js` starts. */
export function pageStarts(site: Site, page: string, urlRoot: string): Start[] {
  const paths = [...(site.text(page) ?? '').matchAll(SCRIPT)].flatMap(([, attributes = '', body = '']) => {
    if (!/\btype\s*=\s*["']?module/i.test(attributes)) return [];
    const named = SOURCE.exec(attributes)?.slice(1).find(Boolean);
    return (named === undefined ? [...body.matchAll(INLINE_IMPORT)].map((match) => match[1]!) : [named])
      .filter((url) => !/^(\w+:|\/\/)/.test(url))
      .map((url) => join(url.startsWith('/') ? urlRoot : folderOf(page), `./${url.replace(/[?#].*/, '')}`));
  });
  return inOrder(paths, `a script of ${page}`);
}
