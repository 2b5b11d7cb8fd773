// Where programs and packages keep their settings.

export const ENVIRONMENT_HOLDERS: readonly string[] = ['process', 'Bun'];
export const ENVIRONMENT = /^(process\.env|import\.meta\.env|Bun\.env)\.(\w+)$/;

export const MODE_VARIABLE = /\.((\w+_)?(NODE|APP|BABEL|PUBLIC|VITE|RUN)_)?(ENV|ENVIRONMENT|MODE|STAGE)$/;

/** The same, after it has passed through a module of settings. */
export const MODE_SETTING =
  /(^|\.)(NODE_ENV|APP_ENV|nodeEnv)$|(config|settings|env|environment)\.(env|environment|mode|stage)$/i;

/** The objects in which a package takes its settings, as in `axios.defaults` and `Vue.config`. */
export const SETTINGS_KEY = /^(defaults|config|settings|options)$/;
/** What a package documents as its way to be extended, as `package.path`. */
export const EXTENSION_POINTS = /^vue\.prototype\.\$/;
/** A flag of a module of settings. */
export const TEST_FLAG = /(^|\.)(env|config|settings|environment)\w*\.is_?test(ing|_?env|_?mode)?$/i;
/** What refs and signals are set through. */
export const BOX_KEYS = /^(value|current)$/;

export const SETTING_GETTER = /\.get(OrThrow)?\('([\w.]+\.)?(env|environment|node_?env)'\)$/i;
