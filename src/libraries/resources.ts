// Calls that open something, by where the name is imported from.

export const RESOURCES = ['connection', 'server', 'timer', 'process', 'file'] as const;

export type Resource = (typeof RESOURCES)[number];

/** `from` is a package or one of Node's modules, or `global`. `names` are its exports; `default` is the module itself. */
export interface Opener {
  from: string;
  names: string[];
  opens: Resource;
}

/** What a call leaves behind: something `open`, a `pool` that its first query fills, or an `idle` object. */
export type Outcome = 'open' | 'pool' | 'idle';

type Rows = readonly (readonly [string, string])[];

/** packages, names. `X().m` is the method m of what X returns or constructs. */
const TABLE: Readonly<Record<Resource, Rows>> = {
  connection: [
    ['global', 'fetch WebSocket EventSource BroadcastChannel indexedDB.open Bun.connect Deno.connect'],
    ['net tls http2', 'connect createConnection Socket().connect'],
    ['http https', 'get request'],
    ['dgram', 'createSocket().bind createSocket().connect createSocket().send'],
    ['better-sqlite3 ioredis iovalkey bull bee-queue ws socket.io-client', 'default'],
    ['mysql2 mysql2/promise mariadb', 'createConnection'],
    ['mariadb', 'createPool createPoolCluster().add'],
    ['mssql oracledb', 'connect getConnection'],
    ['sqlite sqlite3', 'Database DatabaseSync open verbose().Database'],
    ['bun:sqlite', 'Database default'],
    ['drizzle-orm/better-sqlite3 drizzle-orm/bun-sqlite drizzle-orm/libsql', 'drizzle'],
    ['typeorm', 'createConnection DataSource().initialize'],
    ['@mikro-orm/core', 'MikroORM.init'],
    ['mongodb', 'MongoClient.connect connect'],
    ['mongoose', 'connect createConnection'],
    ['ioredis iovalkey', 'Redis Cluster'],
    ['@libsql/client', 'createClient'],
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
    ['cron', 'CronJob().start CronJob.from().start'],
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

const POOLS: Rows = [
  ['pg @neondatabase/serverless', 'Pool'],
  ['pg-promise', '()'],
  ['postgres knex sequelize', 'default'],
  ['mysql mysql2 mysql2/promise', 'createPool createPoolCluster'],
  ['oracledb', 'createPool'],
  ['knex', 'knex'],
  ['sequelize sequelize-typescript', 'Sequelize'],
  ['drizzle-orm/node-postgres drizzle-orm/postgres-js drizzle-orm/mysql2 drizzle-orm/neon-serverless', 'drizzle'],
];

const IDLE_CLIENTS: Rows = [
  ['pg @neondatabase/serverless cassandra-driver @elastic/elasticsearch @opensearch-project/opensearch', 'Client'],
  ['memcached pg-boss', 'default'],
  ['mysql', 'createConnection'],
  ['mssql', 'ConnectionPool'],
  ['@prisma/client', 'PrismaClient'],
  ['mongodb', 'MongoClient'],
  ['redis @redis/client @clickhouse/client', 'createClient createCluster'],
  ['dgram', 'createSocket'],
  ['memjs', 'Client.create'],
  ['neo4j-driver', 'driver'],
];

/** The methods that make any of those connect. */
export const CONNECTING_METHOD = /^(\$?connect|getConnection|authenticate|sync|query|execute|raw|ping|start|open)$/;

/** packages, signs, outcome. One sign is enough, and `+` joins two. They are those of `Use.signs`, or a major version. */
const EXCEPTIONS: readonly (readonly [string, string, Outcome])[] = [
  ['ws', 'noServer server', 'idle'],
  ['ioredis iovalkey', 'lazyConnect', 'idle'],
  ['socket.io-client bee-queue', '!autoConnect', 'idle'],
  ['mqtt', 'manualConnect', 'idle'],
  ['sqlite', '!open', 'idle'],
  ['@mikro-orm/core', '!connect', 'idle'],
  ['mongoose agenda', '()', 'idle'],
  ['node-cron', '!scheduled+v2 !scheduled+v3', 'idle'],
  ['cron', 'start', 'open'],
  ['drizzle-orm', 'client (value)', 'idle'],
  ['redis', 'v2 v3', 'open'],
  ['@elastic/elasticsearch @opensearch-project/opensearch', 'sniffOnStart', 'open'],
  ['oracledb', 'poolMin', 'open'],
];

export const EXCEPTIONS_BY_PACKAGE: ReadonlyMap<string, { signs: string[][]; outcome: Outcome }> = new Map(
  EXCEPTIONS.flatMap(([packages, signs, outcome]) =>
    packages.split(' ').map((from) => [from, { signs: signs.split(' ').map((all) => all.split('+')), outcome }]),
  ),
);

function openersOf(rows: Rows, opens: Resource, outcome: Outcome): (Opener & { outcome: Outcome })[] {
  return rows.flatMap(([packages, names]) =>
    packages.split(' ').map((from) => ({ from, names: names.split(' '), opens, outcome })),
  );
}

export const KNOWN_OPENERS: readonly (Opener & { outcome?: Outcome })[] = [
  ...RESOURCES.flatMap((opens) => openersOf(TABLE[opens], opens, 'open')),
  ...openersOf(POOLS, 'connection', 'pool'),
  ...openersOf(IDLE_CLIENTS, 'connection', 'idle'),
  ...openersOf([['cron', 'CronJob.from']], 'timer', 'idle'),
];

const GLOBAL_OPENERS: ReadonlySet<string> = new Set(
  KNOWN_OPENERS.flatMap(({ from, names }) => (from === 'global' ? names : [])),
);

/** Whether calls of a global are kept in the facts: those above, and those that a configuration may add. */
export function isNotedGlobal(name: string): boolean {
  return GLOBAL_OPENERS.has(name) || /^(XMLHttpRequest|(Bun|Deno)\.\w+)$/.test(name);
}
