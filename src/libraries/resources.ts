// Calls that open something, by where the name is imported from.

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

export const KNOWN_OPENERS: readonly Opener[] = RESOURCES.flatMap((opens) =>
  TABLE[opens].flatMap(([packages, names]) =>
    packages.split(' ').map((from) => ({ from, names: names.split(' '), opens })),
  ),
);

const GLOBAL_OPENERS: ReadonlySet<string> = new Set(
  KNOWN_OPENERS.flatMap(({ from, names }) => (from === 'global' ? names : [])),
);

/** Whether calls of a global are kept in the facts: those above, and those that a configuration may add. */
export function isNotedGlobal(name: string): boolean {
  return GLOBAL_OPENERS.has(name) || /^(XMLHttpRequest|(Bun|Deno)\.\w+)$/.test(name);
}
