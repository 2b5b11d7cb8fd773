// How servers and frameworks mark the code that runs once for each request.

export const ROUTE_METHODS = /^(get|post|put|patch|delete|all|use|route)$/;

export const HANDLER_WRAPPERS = /^(createServer|serve|(define)?[eE]ventHandler|defineMiddleware|createServerFn)$/;

export const HANDLER_EXPORTS = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|getServerSideProps|generateMetadata)$/;

/** These names are common enough that the parameter has to confirm them. */
export const CONTEXT_EXPORTS = /^(load|loader|action|handle|handler|middleware|onRequest|fetch)$/;

export const CONTEXT_NAMES = /^_?(req|request|event|locals|cookies)$/;

export const ROUTE_DECORATORS = /^@(Get|Post|Put|Patch|Delete|All)\(/;

export const SERVER_RENDERERS = /^renderTo(String|StaticMarkup|PipeableStream|ReadableStream)$/;

/** The parameter that follows `req` or `request`. */
export const RESPONSE_NAMES = /^(res|response|reply|next)$/;
/** The first parameter of a route's callback. */
export const ROUTE_PARAMETERS = /^(req|request|c|ctx|context|event|undefined)$/;
/** What a form action, and what a loader or a hook, takes from its context. */
export const ACTION_FIELDS = /^(request|locals|cookies)$/;
export const CONTEXT_FIELDS = /^(request|locals|cookies|params|event|fetch|url)$/;

export const REQUEST_NAMES: readonly string[] = ['req', 'request'];
/** The parameters of Koa's middleware. */
export const MIDDLEWARE_PARAMETERS: readonly string[] = ['ctx', 'next'];
/** The object that holds SvelteKit's form actions. */
export const ACTIONS_EXPORT = 'actions';
