// Objects of libraries that are harmless to share in a browser, and mix up users on a server.

export interface SharedService {
  /** As `package.export`: what makes it, or the package that is it. */
  name: RegExp;
  methods: RegExp;
  /** The library stores the answers itself, so that no argument has to come from the request. */
  fillsItself?: boolean;
  /** The method binds it to one client, so that the next is refused or gets the first one's answers. */
  tiesToSession?: boolean;
  /** The package's exports that hand it to components, and those that fill it during a render. */
  inRenders?: { provider: RegExp; fillers: RegExp };
  remedy: string;
}

export const SHARED_SERVICES: readonly SharedService[] = [
  {
    name: /^(@tanstack\/(\w+-query|query-core)|react-query)\.QueryClient$/,
    methods: /^((pre)?fetch(Infinite)?Query|ensure(Infinite)?QueryData|setQueryData)$/,
    fillsItself: true,
    inRenders: { provider: /^QueryClientProvider$/, fillers: /^(HydrationBoundary|Hydrate|hydrate|useSuspense\w+)$/ },
    remedy: 'Make a new QueryClient for each request, and keep a single one only in the browser.',
  },
  {
    name: /^@apollo\/client(\/core)?\.ApolloClient$/,
    methods: /^query$/,
    fillsItself: true,
    remedy: 'Make a new ApolloClient for each request, and keep a single one only in the browser.',
  },
  {
    name: /^@modelcontextprotocol\/sdk\/server(\/\w+(\.js)?)?\.(Mcp)?Server$/,
    methods: /^connect$/,
    fillsItself: true,
    tiesToSession: true,
    remedy: 'Make a new server for each transport, with a function that registers its tools.',
  },
  {
    name: /^i18next(\.createInstance)?$/,
    methods: /^changeLanguage$/,
    remedy: 'Translate with getFixedT(language), or use cloneInstance() for each request.',
  },
  {
    name: /^(dayjs|moment(-timezone)?|i18n|@lingui\/core\.i18n)$/,
    methods: /^(locale|setLocale|setDefault|activate)$/,
    remedy: 'Set the locale on the value that you format, or on an instance made for the request.',
  },
  {
    name: /^(@supabase\/supabase-js\.createClient|graphql-request\.GraphQLClient|googleapis\.google\.auth\.OAuth2)$/,
    methods: /^(setSession|setHeaders?|setCredentials)$/,
    remedy: "Make the client for each request, with that user's credentials.",
  },
];

export function isServiceMethod(name: string): boolean {
  return SHARED_SERVICES.some(({ methods }) => methods.test(name));
}

export const HTTP_DEFAULTS_REMEDY =
  'Pass it in the options of each call, or make a client for the request with create().';

/** Where each framework, by its tool's name, keeps what belongs to one request. */
export const REQUEST_SCOPES: ReadonlyMap<string, string> = new Map([
  ['Next.js', 'pass it down as an argument or prop, share it with cache() from React, or make the store in a provider'],
  ['Nuxt', 'hold it in useState() in the app, or on event.context on the server'],
  ['SvelteKit', 'put it on event.locals, return it from load, or share it with setContext()'],
  ['React Router', "return it from the loader, or put it on the route's context"],
  ['Astro', 'put it on Astro.locals'],
]);

/** The same, by the package that a server imports. */
export const SERVER_SCOPES: ReadonlyMap<string, string> = new Map([
  ['@nestjs/common', 'pass it as an argument, or give the provider Scope.REQUEST'],
  ['fastify', 'put it on the request, after decorateRequest()'],
  ['koa', 'put it on ctx.state'],
  ['hono', 'keep it with c.set()'],
  ['express', 'put it on res.locals'],
]);
