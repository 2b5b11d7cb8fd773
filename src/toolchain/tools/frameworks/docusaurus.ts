import { aliasesFrom } from '../../aliases.js';
import { BABEL, SERVER_AND_BROWSER, WEBPACK } from '../../behaviour.js';
import { startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';

export const docusaurus: Tool = {
  name: 'Docusaurus',
  read(site) {
    if (!site.dependsOn('@docusaurus/core')) return [];
    return {
      config: site.config('docusaurus.config'),
      aliases: aliasesFrom({ '@site': '.', '@theme': 'src/theme' }, site.anchor()),
      generated: /^@(theme(-original|-init)?|docusaurus|generated)\//,
      builds: SERVER_AND_BROWSER,
      loader: WEBPACK,
      compiler: BABEL,
      startsAreRoutes: true,
      starts: startsAt(site.files(site.path('src/pages'), /^(?!(.*\/)?_)/), 'a Docusaurus page'),
    };
  },
};
