// How servers and frameworks mark the code that runs once for each request.

export const ROUTE_METHODS = /^(get|post|put|patch|delete|all|use|route|addHook|head|options)$/;

export const HANDLER_WRAPPERS =
  /^(createServer|serve|(define)?[eE]ventHandler|defineMiddleware|createMiddleware|(defineC|c)achedEventHandler|defineHandler|defineRequestMiddleware)$/;

/** As `package.export.lastMethod`, where the name alone is too common. */
export const HANDLER_MAKERS =
  /^(\$app\/server\.(query|command|form)\.(batch|live)?|@tanstack\/[\w-]*start\.(createServerFn\.handler|createMiddleware\.server))$/;

export const HANDLER_EXPORTS =
  /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|getServerSideProps|generateMetadata|generateViewport|getInitialProps)$/;

/** These names are common enough that the parameter has to confirm them. */
export const CONTEXT_EXPORTS =
  /^(load|loader|action|handle|handleFetch|handler|fallback|middleware|proxy|onRequest(Get|Post|Put|Patch|Delete)?|fetch)$/;

export const ROUTE_DECORATORS = /^@(Get|Post|Put|Patch|Delete|All|Query|Mutation|ResolveField)\(/;

export const SERVER_RENDERERS = /^renderTo(String|StaticMarkup|PipeableStream|ReadableStream)$/;

/** In a file that imports one of these, a route or middleware is a server's. */
export const SERVER_IMPORT =
  /(\bfrom |\brequire\()['"](express|koa|@koa\/router|koa-router|fastify(-plugin)?|hono|@hono\/[\w-]+|elysia|restify|polka|connect|@oak\/oak)['"]/;

/** What code takes from a request or its context. The first kind is rare on anything else. */
export const SURE_REQUEST_PARTS = /^(headers|cookies|session|locals|req|request|nextUrl|switchToHttp)$/;
export const REQUEST_PARTS = /^(params|query|body|user)$/;
/** What a loader or a hook takes apart in its parameter. */
export const CONTEXT_FIELDS = /^(request|locals|cookies|params|event|fetch|url)$/;
export const RESPONSE_METHODS = /^(json|send|end|status|sendStatus|render|redirect|writeHead|setHeader)$/;

/** The usual names of a handler's parameters, for where their use does not show what they are. */
export const REQUEST_NAMES = /^(req|request)$/;
export const CONTEXT_NAMES = /^(c|ctx|context|event)$/;
export const RESPONSE_NAMES = /^(res|response|reply|next)$/;
/** The object that holds SvelteKit's form actions. */
export const ACTIONS_EXPORT = 'actions';

/** The method of a Worker, and the classes that have it. */
export const WORKER_METHOD = 'fetch';
export const WORKER_BASES = /\b(WorkerEntrypoint|DurableObject)\b/;

/** Methods that take middleware or a hook with no path. */
export const MIDDLEWARE_METHODS = /^(use|addHook)$/;
/** The methods of Nest's guards and interceptors. */
export const GUARD_METHODS = /^(canActivate|intercept)$/;
/** Options of a route that hold its code. */
export const ROUTE_OPTIONS = /^(handler|preHandler|onRequest|preValidation|GET|POST|PUT|PATCH|DELETE)$/;
/** Classes that Nest makes once, unless they ask for another scope. */
export const PROVIDER_DECORATOR = /^@(Injectable|Controller|Resolver)\(/;
export const NARROWER_SCOPE = /\bScope\.(REQUEST|TRANSIENT)\b|@Inject\((REQUEST|CONTEXT)\)/;

/** Imports, as `package.name`, that give the request's data and work only on a server. */
export const REQUEST_GETTERS =
  /^(next\/headers\.(cookies|headers)|\$app\/server\.getRequestEvent|next-auth(\/next)?\.getServerSession|next-intl\/server\.get(Locale|Translations|Messages)|hono\/context-storage\.getContext|@tanstack\/\w+-start\/server\.get(Request|WebRequest|Cookie|Header)\w*|nitropack\/runtime\.useEvent|@clerk\/nextjs\/server\.(auth|currentUser))$/;
/** Imports and globals that give it while a server renders. */
export const RENDER_GETTERS =
  /^(\$app\/(state|stores)\.page|\$page|\$props|(react-router|@remix-run\/react)\.use(Route)?LoaderData|((#app|#imports|nuxt\/app|vue-router|vue-i18n)\.)?use(I18n|Cookie|Route|RequestHeaders?|RequestEvent|RequestURL)|next-intl\.use(Locale|Translations|Messages))$/;
/** The frameworks that render a page in one synchronous call. */
export const SYNCHRONOUS_RENDERERS: readonly string[] = ['Next.js', 'React Router'];
/** What Nuxt's app holds for one render. */
export const RENDER_PARTS = /^(\$i18n|ssrContext)$/;
/** The method of an `AsyncLocalStorage` that reads it, and those that fill it. */
export const AMBIENT_READER = 'getStore';
export const AMBIENT_WRITERS = /^(run|enterWith)$/;
/** The names of all such readers, as a quick test of a file. */
export const AMBIENT_CALLS =
  /^(getStore|cookies|headers|auth|currentUser|getContext|get(Request\w*|WebRequest|Cookie|Headers?|ServerSession|Locale|Translations|Messages)|use(NuxtApp|I18n|Cookie|Event|Request\w+))$/;
/** They take one part of a request by its name. */
export const READING_METHODS = /^(get|header|param|query)$/;
/** A key that is made from one of these parts of a request is a user's own. */
export const PERSONAL_PART = /user|session|cookie|auth(?!or(s|Id)?$)|token|locals|state|idempoten/i;
/** What a client sends in order to have it kept, as opposed to who it is and what it asks for. */
export const SUBMITTED_PART = /^((req|request)\.)?(body|json|formData|files?)\b/;
export const OF_ONE_PERSON = /user(?!name)|session|login|current/i;
/** The members of these are sent one by one. Those of any other object, such as a tenant, belong together. */
export const SENT_PARTS = /(^|\.)(params|query|searchParams|headers|body|req|request|event|ctx|context)$|^$/;
export const MAKES_FRESH_ID = /^(randomUUID|uuid(v4)?|uuidV4|v4|nanoid|cuid|createId|ulid)$/;
/** These parts hold the parameters and the query. */
export const ADDRESS_PART = /^(request\.|req\.)?(url|originalUrl|nextUrl|href)\b/;
/** This holds the parameters alone. */
export const PATH_PART = /^(request\.|req\.)?path$/;
/** The request itself, and what a framework hands along with it to work with. */
export const WHOLE_REQUEST =
  /^((req|request|event|ctx|context|locals|res|response)(\.|$))*(fetch|signal|id|requestId|(db|prisma|log|logger)(\..+)?)?$/;
/** A table with a key for each account grows no faster than the accounts do. */
export const ACCOUNT_PART = /^((req|request|locals|session)\.)*user\b/;
/** Nest's decorators of parameters, and the part of the request that each gives. */
export const PART_DECORATOR = /^@(Body|Param|Query|Headers)\((?:['"]([\w-]+))?/;
/** These have only a few values. */
export const BOUNDED_PART =
  /(method|locale|lang|language|lng|status|statusCode|type|kind|role|theme|provider|format|version|protocol|timezone|preset|host|hostname|route\.path)$/i;
/** Their callback runs once for each render on the server. */
export const RENDER_WRAPPERS = /^defineNuxt(Plugin|RouteMiddleware)$/;
/** What gives the user of the request, among the results of a package's function, as `package.key`. */
export const TAKEN_GETTERS = /^next-auth\.auth$/;
/** The parts of a request or its context that are the same for all, and the calls that return such parts. */
export const COMMON_PARTS = /^(app|server|log|env|cloudflare|platform|\$config|vueApp)$/;
export const SETTINGS_GETTERS = /^use(RuntimeConfig|AppConfig|Storage|Database|NitroApp)$/;
/** Conditions that hold only in a browser, and only on a server. */
export const IN_BROWSER =
  /^(browser|isBrowser|isClient|canUseDOM)(\(\))?$|\b(meta|process)\.(client|browser)$|^typeof (window|document) (!==? ['"]undefined|===? ['"]object)/;
export const ON_SERVER =
  /^isServer(\(\))?$|\b(meta|process)\.server$|\benv\.SSR$|^typeof (window|document) ===? ['"]undefined/;
/** The types of a handler's first parameter, where nothing else gives it away. */
export const REQUEST_TYPES =
  /^(express\.Request|(Next(Api)?|Fastify|Express)Request|H3Event|RequestEvent|(Loader|Action)FunctionArgs|Koa\.Context)\b(?!\[)/;
export const KOA_PARTS = /^(state|request|cookies|session)$/;
