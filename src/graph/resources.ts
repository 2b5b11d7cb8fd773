// Calls that open something, recognised by where the name was imported from.
import type { Use } from '../parse/facts.js';
import { RESULT } from '../parse/refs.js';
import type { Calls, ForeignCallee, Routine } from './calls.js';
import type { Module } from './types.js';

export const RESOURCES = ['connection', 'server', 'timer', 'process', 'file'] as const;

export type Resource = (typeof RESOURCES)[number];

/** `from` is a package or one of Node's modules, or `global`. `names` are its exports; `default` is the module itself. */
export interface Opener {
  from: string;
  names: string[];
  opens: Resource;
}

/** packages, names. `X().m` is the method m of what X returns or constructs. */
const TABLE: Readonly<Record<Resource, readonly (readonly [string, string])[]>> = {
  connection: [
    ['global', 'fetch WebSocket EventSource BroadcastChannel indexedDB.open Bun.connect Deno.connect'],
    ['net tls http2', 'connect createConnection Socket().connect'],
    ['http https', 'get request'],
    ['dgram', 'createSocket'],
    ['pg @neondatabase/serverless', 'Pool Client'],
    ['pg-promise', '()'],
    [
      'postgres knex better-sqlite3 ioredis iovalkey memcached bull bee-queue pg-boss sequelize ws socket.io-client',
      'default',
    ],
    ['mysql mysql2 mysql2/promise mariadb', 'createConnection createPool createPoolCluster'],
    ['mssql oracledb', 'connect ConnectionPool getConnection createPool'],
    ['sqlite sqlite3', 'Database DatabaseSync open verbose().Database'],
    ['bun:sqlite', 'Database default'],
    ['knex', 'knex'],
    ['sequelize sequelize-typescript', 'Sequelize'],
    ['typeorm', 'createConnection DataSource().initialize'],
    ['@mikro-orm/core', 'MikroORM.init'],
    ['@prisma/client', 'PrismaClient'],
    ['mongodb', 'MongoClient MongoClient.connect connect'],
    ['mongoose', 'connect createConnection'],
    ['redis @redis/client', 'createClient createCluster'],
    ['ioredis iovalkey', 'Redis Cluster'],
    ['memjs', 'Client.create'],
    ['cassandra-driver @elastic/elasticsearch @opensearch-project/opensearch', 'Client'],
    ['neo4j-driver', 'driver'],
    ['@libsql/client @clickhouse/client', 'createClient'],
    ['amqplib amqplib/callback_api amqp-connection-manager mqtt nats socket.io-client', 'connect connectAsync io'],
    ['kafkajs', 'Kafka().producer().connect Kafka().consumer().connect Kafka().admin().connect'],
    ['bullmq', 'Queue Worker QueueEvents FlowProducer'],
    ['agenda', 'Agenda default'],
    ['ws', 'WebSocket'],
  ],
  server: [
    ['global', 'Bun.serve Bun.listen Deno.serve Deno.listen'],
    ['http https net tls http2', 'createServer().listen createSecureServer().listen Server().listen'],
    ['express koa fastify polka connect', '().listen fastify().listen'],
    ['@hapi/hapi', 'server().start Server().start'],
    ['@hono/node-server', 'serve'],
    ['@nestjs/core', 'NestFactory.create().listen'],
    ['ws', 'WebSocketServer Server'],
  ],
  timer: [
    ['global timers', 'setInterval setTimeout'],
    ['node-cron node-schedule', 'schedule scheduleJob'],
    ['cron', 'CronJob().start'],
  ],
  process: [
    ['global', 'Worker SharedWorker Bun.spawn'],
    ['child_process', 'spawn spawnSync exec execSync execFile execFileSync fork'],
    ['worker_threads', 'Worker'],
    ['cluster', 'fork'],
    ['execa', 'execa execaSync default'],
    ['puppeteer playwright', 'launch chromium.launch'],
  ],
  file: [
    [
      'fs fs/promises fs-extra graceful-fs',
      'open openSync createReadStream createWriteStream watch watchFile readFile readFileSync writeFile writeFileSync appendFile appendFileSync',
    ],
    ['chokidar', 'watch'],
  ],
};

/** Of a longer chain, the calls nearest to the opening are kept. */
const LONGEST_TRAIL = 12;

/** A chain of calls that ends in one which opens something. */
export interface Opening {
  opens: Resource;
  callee: ForeignCallee;
  /** From the call that was asked about to the one that opens. */
  steps: { module: Module; use: Use }[];
}

export class Resources {
  private readonly table = new Map<string, Resource>();
  private readonly harmless = new Set<Routine>();

  constructor(
    private readonly calls: Calls,
    extra: readonly Opener[] = [],
  ) {
    const builtIn = RESOURCES.flatMap((opens) =>
      TABLE[opens].flatMap(([packages, names]) =>
        packages.split(' ').map((from) => ({ from, names: names.split(' '), opens })),
      ),
    );
    for (const { from, names, opens } of [...builtIn, ...extra]) {
      for (const name of names) {
        const dotted = name.replace(/^default(?=$|[.(])\.?/, '').replace(/(?<=\w)\(\)/g, `.${RESULT}`);
        this.table.set(`${from.replace(/^node:/, '')} ${dotted}`, opens);
      }
    }
  }

  openedBy({ specifier = 'global', name }: ForeignCallee): Resource | undefined {
    return this.table.get(`${specifier} ${name.replace(/^promises\./, '')}`);
  }

  /**
   * The shortest way by which making a call opens something, there and then. A way that depends on more than one
   * condition in the called functions is too unlikely to count.
   */
  openingOf(start: Module, call: Use): Opening | undefined {
    const queue = [{ steps: [{ module: start, use: call }], conditions: 0 }];
    const seen = [new Set<Routine>(), new Set<Routine>()];
    for (const { steps, conditions } of queue) {
      const { module, use } = steps.at(-1)!;
      const callees = this.calls.calleesOf(module, use);
      if (!Array.isArray(callees)) {
        const opens = this.openedBy(callees);
        // A file that ships with the code is part of it.
        const readsOwnFile = callees.name.includes('readFile') && (use.readsOwnFile || call.readsOwnFile);
        if (opens && !readsOwnFile) return { opens, callee: callees, steps };
        continue;
      }
      for (const routine of callees) {
        if (seen[0]!.has(routine) || seen[conditions]!.has(routine) || this.harmless.has(routine)) continue;
        seen[conditions]!.add(routine);
        for (const next of this.calls.madeBy(routine)) {
          const total = conditions + Number(next.isConditional === true);
          if (!next.nested && total <= 1)
            queue.push({
              steps: [...steps.slice(-LONGEST_TRAIL), { module: routine.module, use: next }],
              conditions: total,
            });
        }
      }
    }
    if (!call.readsOwnFile) for (const routine of seen[0]!) this.harmless.add(routine);
    return undefined;
  }
}

/** "createPool() of mysql2" */
export function describeCallee({ specifier, name }: ForeignCallee): string {
  const shown = name.replaceAll(`.${RESULT}`, RESULT);
  if (specifier === undefined) return `${shown}()`;
  return shown === '' || shown.startsWith(RESULT) ? `${specifier}${shown}()` : `${shown}() of ${specifier}`;
}
