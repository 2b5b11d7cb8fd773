// What each framework sends to the browser, and what it keeps for the server.

export interface ClientGraph {
  /** Of its starts, those that the browser loads too. Paths are from the framework's folder. */
  starts?: RegExp;
  /** `'use client'` opens the browser's graph, and `'use server'` ends it. */
  hasDirectives?: boolean;
  /** Files that the browser gets only a reference to. */
  references?: RegExp;
  serverFiles?: RegExp;
  serverModules?: RegExp;
  /** The exports that it takes out of a route, with what only they need. */
  serverExports?: readonly string[];
  /** Files that may be routes, although they are not known as starts. */
  routeFiles?: RegExp;
  /** The functions and methods whose arguments it takes out of any file, in the same way. */
  serverCalls?: readonly string[];
}

export const CLIENT_GRAPHS = {
  'Next.js': {
    starts: /^(src\/)?(pages\/(?!api[/.]|_document\.)|instrumentation-client\.)/,
    hasDirectives: true,
    serverModules: /^next\/(headers|root-params)(\.js)?$/,
    serverExports: ['getServerSideProps', 'getStaticProps', 'getStaticPaths'],
  },
  'React Router': {
    starts: /^(?!.*\.server[./])/,
    serverFiles: /\.server(\.[cm]?[jt]sx?$|\/)/,
    routeFiles: /(^|\/)routes\//,
    serverExports: ['loader', 'action', 'headers', 'middleware', 'unstable_middleware'],
  },
  SvelteKit: {
    starts: /\/(\+(page|layout|error)(@[^/]*)?|hooks(\.client)?|service-worker(\/index)?|params\/[^/]+)\.\w+$/,
    references: /\.remote\.[jt]s$/,
    serverFiles: /^src\/lib\/server\/|\.server\.[^/]+$/,
    serverModules: /^\$(env\/(static|dynamic)\/private|app\/server)$/,
  },
  Nuxt: {
    starts: /^(?!(\w+\/)?(server|modules)\/)/,
    references: /\.server\.\w+$|(^|\/)components\/islands\//,
    serverFiles: /^(src\/)?server\/(api|routes|middleware|plugins)\//,
    serverModules: /^(nuxt|@nuxt\/kit|nitropack(\/runtime)?|#internal\/nitro)$/,
  },
  Astro: { serverModules: /^astro:env\/server$/ },
  'TanStack Start': {
    starts: /(^|\/)(routes\/|(router|client)\.\w+$)/,
    serverFiles: /\.server\.[^/]+$/,
    serverModules: /^@tanstack\/\w+-start\/server$/,
    serverCalls: ['handler', 'inputValidator', 'validator', 'server', 'createServerOnlyFn', 'serverOnly'],
  },
} satisfies Record<string, ClientGraph>;

export type Framework = keyof typeof CLIENT_GRAPHS;

/** A file that imports one of these says that it is for the server alone. */
export const SERVER_MARKER = /^(server-only|@tanstack\/\w+-start\/server-only)$/;

/** Node's modules for which neither Next.js nor the usual polyfills have a stand-in. */
export const NODE_ONLY =
  /^(fs|child_process|cluster|dgram|dns|net|tls|http2|worker_threads|async_hooks|readline|inspector|v8|sqlite)(\/|$)/;

/** The tests by which code tells the server from the browser, and which bundlers answer while they build. */
export const SIDE_TEST =
  /typeof (window|document)\b|import\.meta\.(server|client|env\.SSR)|process\.(server|client|browser|env\.NEXT_RUNTIME)/;
