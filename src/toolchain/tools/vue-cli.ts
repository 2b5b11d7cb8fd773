import { objectOr } from '../../project/json.js';
import { prefixAlias } from '../aliases.js';
import { deepMerge } from '../config/unknown.js';
import { inOrder, startsAt } from '../setup.js';
import type { Tool } from '../tool.js';
import { afterHook, entryLists, webpackSetup } from './webpack.js';

export const vueCli: Tool = {
  name: 'Vue CLI',
  replaces: ['webpack'],
  async read(site) {
    const file = site.config('vue.config');
    if (file === undefined && !site.dependsOn('@vue/cli-service')) return [];
    const config = await site.read(file);
    const changes = objectOr(deepMerge(afterHook(config.chainWebpack), afterHook(config.configureWebpack)));
    const setup = webpackSetup(site, changes);
    const pages = Object.values(objectOr(config.pages)).map((page) => objectOr(page).entry ?? page);
    const lists = pages.length > 0 ? pages : entryLists(changes.entry);
    const starts = lists.flatMap((list) => inOrder(site.paths(list), `an entry of ${file}`));
    return [
      {
        ...setup,
        config: file,
        aliases: [...setup.aliases!, prefixAlias('@', 'src', site.anchor())],
        extensions: ['tsx', 'ts', 'mjs', 'js', 'jsx', 'vue', 'json'],
        starts: starts.length > 0 ? starts : startsAt([site.path('src/main')], "Vue CLI's entry"),
      },
    ];
  },
};
