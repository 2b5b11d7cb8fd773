// `editedFile` lies on the project's largest cycle, if it has one. `statement` is in the body of one of its functions.
// Added imports name the files of `importedFolder`, one after another.
export const PROJECTS = [
  {
    name: 'sanity',
    spec: 'sanity@3.60.0',
    sources: 'src',
    hasCycles: true,
    peers: ['oxlint', 'fallow'],
    editedFile: 'src/core/store/_legacy/datastores.ts',
    statement: 'const resourceCache = useResourceCache()',
    importedFolder: 'src/core/hooks',
  },
  {
    name: 'matrix',
    spec: 'matrix-react-sdk@3.114.0',
    sources: 'src',
    hasCycles: true,
    peers: ['oxlint', 'fallow'],
    editedFile: 'src/utils/permalinks/Permalinks.ts',
    statement: 'return getPermalinkConstructor(isPill).forEntity(entityId)',
    importedFolder: 'src/utils',
  },
  {
    name: 'monaco',
    spec: 'monaco-editor@0.52.2',
    sources: 'esm',
    hasCycles: false,
    peers: ['oxlint', 'fallow', 'madge', 'rev-dep'],
    editedFile: 'esm/vs/base/common/arrays.js',
    statement: 'return array[array.length - (1 + n)]',
    importedFolder: 'esm/vs/base/common',
  },
];
