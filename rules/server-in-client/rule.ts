import { uniqueBy } from '../../src/base/collections.js';
import { listOf } from '../../src/base/wording.js';
import { namedImportsOf, targetOf } from '../../src/graph/edge-wording.js';
import { importRecord } from '../../src/graph/import-record.js';
import { chainAsEvidence, locate, manual, sentences, type Messages, type Rule, type RuleFinding } from '../rule.js';
import { applicationsIn, leaksIn, type Leak } from './client-graph.js';

const MESSAGES = {
  marked: (target: string) => `${target} says that it is for the server only.`,
  named: (target: string, framework: string) => `${framework} keeps ${target} for the server, by its path.`,
  module: (target: string) => `${target} works only on the server.`,
  builtIn: (target: string) => `${target} is a part of Node, which a browser does not have.`,
  own: (file: string) => `But ${file} imports it, and goes to the browser.`,
  reached: (file: string, first: string) => `But ${file} imports it, and goes to the browser with ${first}.`,
  fetchIt: (names: string[]) =>
    `Use ${listOf(names) || 'it'} in code that runs on the server, and hand the result to the browser as data.`,
  split: (file: string, importer: string) =>
    `Move what ${importer} needs out of ${file}, into a file that imports nothing of the server's.`,
} satisfies Messages;

export const serverInClient: Rule = {
  name: 'server-in-client',
  description: "Code for the server alone that the browser's bundle reaches.",
  defaultLevel: 'off',
  judgesEachBuild: true,
  check({ graph }) {
    // Where imports lead elsewhere on the server, that build says nothing of the browser's.
    if (graph.builds.every((name) => name.startsWith('node'))) return [];
    const leaks = [...applicationsIn(graph)].flatMap(([setup, starts]) => leaksIn(setup, starts));
    return uniqueBy(leaks, ({ chain }) => chain.at(-1)).map(report);
  },
};

function report({ framework, chain, cause }: Leak): RuleFinding {
  const [first, link, before] = [chain[0]!, chain.at(-1)!, chain.at(-2)];
  const { from, fact } = link;
  const advice = [before && MESSAGES.split(from.file, before.from.file), MESSAGES.fetchIt(namedImportsOf(link))];
  return {
    ...locate(from, fact),
    statementLine: fact.statementLine,
    symbol: fact.specifier,
    // A bundler may stub Node's modules, or shake their users out.
    priority: cause === 'builtIn' ? 'normal' : 'high',
    message: sentences(
      MESSAGES[cause](targetOf(link), framework),
      before ? MESSAGES.reached(from.file, first.from.file) : MESSAGES.own(from.file),
    ),
    related: chainAsEvidence(chain.slice(0, -1)),
    suggestions: advice.flatMap((title) => (title ? manual(title) : [])),
    data: { framework, target: targetOf(link), chain: chain.map(importRecord) },
  };
}
