// Where programs and packages keep their settings.

export const ENVIRONMENT_HOLDERS: readonly string[] = ['process', 'Bun'];
export const ENVIRONMENT = /^(process\.env|import\.meta\.env|Bun\.env)\.(\w+)$/;

export const MODE_VARIABLE = /\.((\w+_)?(NODE|APP|BABEL|PUBLIC|VITE|RUN)_)?(ENV|ENVIRONMENT|MODE|STAGE)$/;

/** The same, after it has passed through a module of settings. */
export const MODE_SETTING = /(^|\.)(NODE_ENV|APP_ENV|nodeEnv)$|(config|settings)\.(env|environment)$/i;

/** The object in which a package takes its settings, as in `axios.defaults`. */
export const SETTINGS_KEY = 'defaults';
/** What refs and signals are set through. */
export const BOX_KEYS = /^(value|current)$/;
