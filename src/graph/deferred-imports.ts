// Angular's compiler turns the import of a component that only `@defer` blocks show into `import()`.
import { folderOf, join } from '../base/paths.js';
import { readText, type FileSource } from '../project/file-source.js';
import type { Names } from './names/names.js';
import { isEdge, type Edge, type Module } from './types.js';

export function markDeferredImports(modules: readonly Module[], names: Names, source: FileSource): void {
  for (const { file, facts, imports } of modules) {
    for (const { template, templateUrl, onlyListed } of facts.angularComponents ?? []) {
      const listed = onlyListed.map((index) => imports[index]!).filter(isEdge);
      const text =
        template ?? (templateUrl && listed.length > 0 && readText(source, join(folderOf(file), templateUrl)));
      if (!text || !text.includes('@defer')) continue;
      const eager = withoutDeferredBlocks(text);
      const isDeferred = ({ to, fact }: Edge): boolean =>
        fact.names.every(({ name, use }) => {
          const { module, ref } = names.originOf(to, name) ?? {};
          const { selector } = module?.facts.angularComponents?.find((one) => one.name === ref) ?? {};
          return use === 'type' || (tagsIn(text).includes(selector) && !tagsIn(eager).includes(selector));
        });
      for (const edge of listed) if (edge.kind === 'load' && isDeferred(edge)) edge.kind = 'lazy';
    }
  }
}

/** The blocks for a placeholder, loading and an error stay, as what they show loads at once. */
function withoutDeferredBlocks(template: string): string {
  let [kept, depth] = ['', 0];
  for (const part of template.split(/(@defer\b[^{]*\{|[{}])/)) {
    if (depth > 0) depth += part.endsWith('{') ? 1 : part === '}' ? -1 : 0;
    else if (part.startsWith('@defer')) depth = 1;
    else kept += part;
  }
  return kept;
}

function tagsIn(template: string): (string | undefined)[] {
  return template.match(/(?<=<)[\w-]+/g) ?? [];
}
