export const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Levels of syntax, in code and in JSON. Well below the depth at which the parser overflows, so that every thread agrees. */
export const MAX_NESTING = 500;

/** tsconfigs that extend each other in a row. */
export const MAX_EXTENDS = 100;
