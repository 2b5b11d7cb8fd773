import { globMatcher } from '../../src/base/globs.js';
import { listOption, strict } from '../../src/base/validation.js';
import { servesAs } from '../../src/graph/roles.js';
import { locate, manual, type Messages, type Rule } from '../rule.js';

const MESSAGES = {
  finding: (check: string) =>
    `${check} makes this code behave differently under test, so the tests do not cover what production runs.`,
  dropCheck: (check: string) =>
    `Drop the check of ${check}: take what differs as a parameter or an option, and let the tests pass their own.`,
} satisfies Messages;

export const testSwitch: Rule<{ allowIn: string[] }> = {
  name: 'test-switch',
  description: 'Production code that asks whether it is under test.',
  defaultLevel: 'warn',
  options: strict({
    allowIn: listOption('Globs of files that may ask, such as the one that reads the environment.'),
  }),
  globOptions: ['allowIn'],
  check({ graph, options }) {
    const isAllowed = globMatcher(options.allowIn);
    return graph.modules
      .filter(
        (module) =>
          module.facts.testChecks.length > 0 &&
          !module.isTest &&
          !servesAs(module, 'configuration') &&
          !isAllowed(module.file),
      )
      .flatMap((module) =>
        module.facts.testChecks.map((check) => ({
          ...locate(module, check),
          symbol: check.text,
          topic: check.text,
          message: MESSAGES.finding(check.text),
          related: [],
          suggestions: [manual(MESSAGES.dropCheck(check.text))],
        })),
      );
  },
};
