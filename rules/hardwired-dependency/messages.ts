import type { Messages } from '../rule.js';

export const MESSAGES = {
  client: (user: string, name: string, library: string) =>
    `${user} builds ${name}, which is a client of ${library}, and callers cannot replace it.`,
  io: (user: string, name: string) => `${user} builds ${name}, which does I/O, and callers cannot replace it.`,
  stateful: (user: string, name: string) => `${user} builds ${name}, which holds state, and callers cannot replace it.`,
  singleton: (user: string, name: string) =>
    `${user} looks up ${name}, which is a singleton, and callers cannot replace it.`,
  locator: (user: string, name: string) =>
    `${user} looks up ${name}, which comes from a service locator, and callers cannot replace it.`,
  keptHere: 'the singleton is kept here',
  changes: (method: string) => `${method}() changes it`,
  calls: (callee: string) => `calls ${callee}`,
  takeWithDefault: (signature: string) => `Take it as a parameter with a default: ${signature}.`,
  takeFromWiring: (signature: string) => `Take it as a parameter, and let the wiring code look it up: ${signature}.`,
} satisfies Messages;
