// `archlint/eslint`. ESLint's rules cannot wait, so the engine runs in a thread and this side blocks on it.
import { createSyncFn } from 'synckit';
import { BUILT_IN_RULES } from '../../../rules/index.js';
import type { Level } from '../../../rules/rule.js';
import { weakMemo } from '../../base/collections.js';
import { packageFile, packageVersion } from '../../base/installation.js';
import { columnsOf } from '../marks.js';
import { CUSTOM_RULE, FAILURE, type ThreadCall, type Message } from './protocol.js';

/** The parts of ESLint's interfaces that are used, so that these types need no ESLint. */
interface Context {
  filename: string;
  physicalFilename: string;
  cwd: string;
  sourceCode: { text: string; lines?: string[] };
  report(problem: { message: string; loc: Record<'start' | 'end', { line: number; column: number }> }): void;
}

interface EslintRule {
  meta: { type: 'problem'; docs: { description: string }; schema: [] };
  /** Any `object`, as ESLint's type for a plugin also allows languages whose source is not text. */
  create(context: object): Record<string, () => void>;
}

interface Plugin {
  meta: { name: string; version: string };
  rules: Record<string, EslintRule>;
}

interface Recommended {
  name: string;
  plugins: { archlint: Plugin };
  rules: Record<string, 'warn' | 'error'>;
}

const RULES: readonly { name: string; description: string; defaultLevel: Level }[] = [
  ...BUILT_IN_RULES,
  { name: CUSTOM_RULE, description: "A finding of one of archlint's plugins.", defaultLevel: 'warn' },
  { name: FAILURE, description: 'archlint cannot check the project.', defaultLevel: 'error' },
];

/** There is one thread for a path, however often this is called. */
const thread = (): ThreadCall => createSyncFn(packageFile('dist/eslint-thread.js')) as ThreadCall;

/** All rules share one answer for each text. */
const answerFor = weakMemo((): { messages?: Message[] } => ({}));

function messagesFor({ filename, physicalFilename, cwd, sourceCode }: Context): Message[] {
  // A code block in Markdown, or text without a file's name, is no module of the project.
  if (filename !== physicalFilename || filename.startsWith('<')) return [];
  return (answerFor(sourceCode).messages ??= thread()({ file: filename, text: sourceCode.text, cwd }));
}

function ruleFor(name: string, description: string): EslintRule {
  return {
    meta: { type: 'problem', docs: { description }, schema: [] },
    create: (context: Context) => ({
      Program() {
        for (const message of messagesFor(context).filter(({ rule }) => rule === name)) {
          const { line, text } = message;
          const [start, end] = columnsOf(message, context.sourceCode.lines?.[line - 1]);
          context.report({
            message: text,
            loc: { start: { line, column: start - 1 }, end: { line, column: end - 1 } },
          });
        }
      },
    }),
  };
}

const plugin: Plugin & { configs: { readonly recommended: Recommended } } = {
  meta: { name: 'archlint', version: packageVersion() },
  rules: Object.fromEntries(RULES.map(({ name, description }) => [name, ruleFor(name, description)])),
  configs: {
    /** Every rule is on, because archlint's configuration decides what is reported. */
    get recommended(): Recommended {
      const levels = thread()(process.cwd());
      const rules = RULES.map(({ name, defaultLevel }) => {
        const level = [levels[name], defaultLevel].find((one) => one === 'warn' || one === 'error');
        return [`archlint/${name}`, level ?? 'warn'] as const;
      });
      return { name: 'archlint/recommended', plugins: { archlint: plugin }, rules: Object.fromEntries(rules) };
    },
  },
};

export default plugin;
// What `require()` gives, in a configuration that is CommonJS.
export { plugin as 'module.exports' };
