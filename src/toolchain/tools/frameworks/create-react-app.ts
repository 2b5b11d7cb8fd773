import { aliasesFrom } from '../../aliases.js';
import { BABEL, BROWSER_BUILD, WEBPACK } from '../../behaviour.js';
import { valueAt } from '../../config/unknown.js';
import { startsAt } from '../../setup.js';
import type { Tool } from '../../tool.js';
import { BABEL_JEST, JEST_TESTS } from '../runners/jest.js';

export const createReactApp: Tool = {
  name: 'Create React App',
  async read(site) {
    if (!site.dependsOn('react-scripts')) return [];
    const file = site.config('craco.config');
    const craco = await site.read(file);
    const aliases = aliasesFrom(valueAt(craco, 'webpack.alias'), site.bundlerAnchor());
    const tests = { includes: site.matcher(JEST_TESTS, site.path('src')), setUp: [site.path('src/setupTests')] };
    return [
      {
        config: file,
        aliases,
        builds: [BROWSER_BUILD],
        loader: WEBPACK,
        compiler: BABEL,
        starts: startsAt([site.path('src/index')], "Create React App's entry"),
      },
      { aliases, loader: BABEL_JEST, tests },
    ];
  },
};
