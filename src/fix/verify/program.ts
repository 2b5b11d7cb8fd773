// Sets up the compiler on a version of the project that may exist only in memory.
import path from 'node:path';
import { Project as MorphProject, ts } from 'ts-morph';
import { decode } from '../../base/encoding.js';
import { relativeToRoot } from '../../base/paths.js';
import type { Analysis } from '../../engine/analyse.js';
import { kindAt } from '../../project/file-source.js';
import { stringsOf } from '../../project/json.js';
import type { TsConfig } from '../../project/tsconfig.js';
import { firstAndLatest } from '../syntax/parsed.js';

/** Where ts-morph keeps the compiler's own declarations, in its memory. */
const LIB_FOLDER = '/node_modules/typescript/lib';

const WITHOUT_CONFIG = {
  target: 'esnext',
  module: 'preserve',
  moduleResolution: 'bundler',
  jsx: 'preserve',
  strict: false,
  allowImportingTsExtensions: true,
};

/** Configurations that agree on these share their syntax trees. */
const SHAPE_TREES = [
  'allowUnreachableCode',
  'allowUnusedLabels',
  'alwaysStrict',
  'importHelpers',
  'isolatedModules',
  'jsx',
  'jsxImportSource',
  'module',
  'moduleDetection',
  'noFallthroughCasesInSwitch',
  'preserveConstEnums',
  'strict',
  'target',
];

export class CompilerPrograms {
  private readonly libraries = new MorphProject({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  private readonly parsed = firstAndLatest<ts.SourceFile>();

  /** A program of the given files, what they import, and the declaration files that the configuration includes. */
  create(analysis: Analysis, config: TsConfig | undefined, files: readonly string[]): ts.Program {
    const { project, graph } = analysis;
    const { source } = project;
    const root = source.root.replaceAll(path.sep, '/');
    const absolute = (file: string): string => path.resolve(root, file).replaceAll(path.sep, '/');
    const relative = (name: string): string => relativeToRoot(source.root, name);
    const readFile = (name: string): string | undefined => {
      try {
        return name.startsWith(LIB_FOLDER) ? this.libraries.readFile(name) : decode(source.read(relative(name))).text;
      } catch {
        return undefined;
      }
    };
    const reading = {
      useCaseSensitiveFileNames: true,
      readFile,
      fileExists: (name: string) =>
        name.startsWith(LIB_FOLDER) ? this.libraries.fileExists(name) : kindAt(source, relative(name)) === 'file',
      readDirectory: ts.sys.readDirectory.bind(ts.sys),
    };
    const { options, fileNames } = config
      ? ts.parseJsonConfigFileContent(
          settingsOf(config, absolute),
          reading,
          absolute(path.posix.dirname(config.file)),
          undefined,
          absolute(config.file),
        )
      : { ...ts.convertCompilerOptionsFromJson(WITHOUT_CONFIG, root), fileNames: [] };
    // The program holds only some of the project's files, which `composite` forbids.
    if (options.composite) Object.assign(options, { composite: false, declaration: true });
    const resolutions = ts.createModuleResolutionCache(root, (name) => name, options);

    const dialect = JSON.stringify(SHAPE_TREES.map((option) => options[option]));

    const host: ts.CompilerHost = {
      ...reading,
      useCaseSensitiveFileNames: () => true,
      directoryExists: (name) => name.startsWith(LIB_FOLDER) || kindAt(source, relative(name)) === 'folder',
      getDirectories: (name) => ts.sys.getDirectories(name),
      realpath: (name) => absolute(source.realPath(relative(name)) ?? name),
      getCurrentDirectory: () => root,
      getCanonicalFileName: (name) => name,
      getNewLine: () => '\n',
      getDefaultLibLocation: () => LIB_FOLDER,
      getDefaultLibFileName: () => `${LIB_FOLDER}/${ts.getDefaultLibFileName(options)}`,
      writeFile: () => undefined,
      getSourceFile: (name, settings) => {
        // Such a file still has to be valid and to have the names that it uses.
        const text = readFile(name)?.replace('@ts-nocheck', '');
        if (text === undefined) return undefined;
        const format = typeof settings === 'object' ? settings.impliedNodeFormat : undefined;
        return this.parsed(`${dialect} ${format} ${name}`, text, () => ts.createSourceFile(name, text, settings));
      },
      // Aliases and workspaces lead to the sources, also where nothing is installed or built.
      resolveModuleNameLiterals: (literals, importer, _reference, _options, file) =>
        literals.map((literal) => {
          const link = graph.byFile
            .get(relative(importer))
            ?.imports.find(({ fact }) => fact.specifier === literal.text);
          const extension = literal.text.startsWith('.')
            ? undefined
            : /\.[cm]?[jt]sx?$/.exec(link?.to?.file ?? '')?.[0];
          if (extension) return { resolvedModule: { resolvedFileName: absolute(link!.to!.file), extension } };
          return ts.resolveModuleName(
            literal.text,
            importer,
            options,
            host,
            resolutions,
            undefined,
            ts.getModeForUsageLocation(file, literal, options),
          );
        }),
    };
    const ambient = fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
    return ts.createProgram({ rootNames: [...files.map(absolute), ...ambient], options, host });
  }
}

function settingsOf({ options, paths, files, include, exclude }: TsConfig, absolute: (file: string) => string): object {
  const folders = Object.entries(options).flatMap(([key, value]): (readonly [string, unknown])[] => {
    if (key === 'rootDirs') return [[key, (value as string[]).map(absolute)] as const];
    return /^(baseUrl|outDir|rootDir)$/.test(key) && typeof value === 'string' ? [[key, absolute(value)] as const] : [];
  });
  const compilerOptions = {
    // The defaults of the compilers that most projects use.
    strict: false,
    types: ['*'],
    ...options,
    ...Object.fromEntries(folders),
    paths: Object.fromEntries(
      Object.entries(paths?.table ?? {}).map(([pattern, targets]) => [
        pattern,
        stringsOf(targets).map(paths!.place).map(absolute),
      ]),
    ),
    allowJs: true,
    checkJs: true,
    noCheck: false,
  };
  return {
    compilerOptions,
    files: files?.map(absolute),
    include: include?.map(absolute),
    exclude: exclude?.map(absolute),
  };
}
