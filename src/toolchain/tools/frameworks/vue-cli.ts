import { objectOr } from '../../../project/json.js';
import { prefixAlias } from '../../aliases.js';
import { deepMerge } from '../../config/unknown.js';
import { startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { afterHook, entryStarts, webpackSetup } from '../bundlers/webpack.js';

export const vueCli: Tool = {
  name: 'Vue CLI',
  replaces: ['webpack'],
  async read(site) {
    const file = site.config('vue.config');
    if (file === undefined && !site.dependsOn('@vue/cli-service')) return [];
    const config = await site.read(file);
    const changes = objectOr(deepMerge(afterHook(config.chainWebpack), afterHook(config.configureWebpack)));
    const setup = { ...webpackSetup(site, changes), config: file };
    const pages = Object.entries(objectOr(config.pages)).map(
      ([name, page]) => [name, objectOr(page).entry ?? page] as const,
    );
    const starts = entryStarts(site, pages.length > 0 ? Object.fromEntries(pages) : changes.entry, site.folder, setup);
    return {
      ...setup,
      aliases: [...setup.aliases!, prefixAlias('@', 'src', site.anchor())],
      extensions: ['tsx', 'ts', 'mjs', 'js', 'jsx', 'vue', 'json'],
      starts: starts.length > 0 ? starts : startsAt([site.path('src/main')], "Vue CLI's entry"),
    };
  },
};
