// Clients of databases and services.

/** Packages whose clients talk to a service, although making one opens nothing. */
export const SERVICE_PACKAGE =
  /^(axios|got|ky|nodemailer|stripe|twilio|openai|kafkajs|aws-sdk|@aws-sdk\/client-.+|@google-cloud\/.+|@sendgrid\/.+|@octokit\/.+|@supabase\/supabase-js|@slack\/web-api)$/;

/** Methods that take a connection or start a transaction. */
export const SESSION_METHODS =
  /^(connect|getConnection|acquire|begin(Transaction)?|(start)?[tT]ransaction|startSession|createQueryRunner)$/;

/** Functions and methods that talk to another machine, whoever's they are. */
export const REMOTE_CALLS = /^(\$?fetch|ofetch|connect|query|request)$/;

export const HTTP_METHODS = /^(get|post|put|patch|head|request)$/;

/** The `connect` and `request` of these packages return a socket or a stream, and no promise. */
export const GIVES_SOCKET = /^((node:)?(net|tls|https?|http2)|mqtt|socket\.io-client)$/;

/** In the name of a package, or of what it makes. */
export const CLIENT_WORDS = /client|pool|connect|socket|redis|database/i;

/** Clients that are generated into any folder of the project, and the packages that they stand for. */
export const GENERATED_CLIENTS: ReadonlyMap<string, string> = new Map([['PrismaClient', '@prisma/client']]);

export const LOCATOR_METHODS = /^(get|resolve|getService|lookup|locate)$/;

export const LOCATOR_NAMES = /(container|locator|injector|services|serviceRegistry)$/i;

/** How TypeORM, MikroORM and sequelize-typescript mark a relation or an entity. */
export const RELATION_DECORATOR = /^((One|Many)To(One|Many)|BelongsTo(Many)?|Has(One|Many)|ForeignKey|Entity)$/;
