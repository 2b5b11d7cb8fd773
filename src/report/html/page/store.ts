// What the reader has chosen. The parts of the page talk to each other only through this.
import type { Group, Import, Model } from './model.js';
import { firstOpenFolders, isFolder, type Item } from './tree.js';

export type Selection = { item: Item; imports?: undefined } | { imports: Import[]; item?: undefined };

export interface State {
  /** The cycle that the map shows, in place of the whole project. */
  group: Group | undefined;
  open: ReadonlySet<Item>;
  isAfterCuts: boolean;
  showsTypes: boolean;
  showsImplied: boolean;
  selection: Selection | undefined;
  /** The file or folder to which the findings are narrowed. */
  findingsIn: Item | undefined;
}

type Listener = (changed: (...keys: (keyof State)[]) => boolean, lookAt?: Item) => void;

export class Store {
  state: Readonly<State>;
  private readonly listeners: Listener[] = [];

  constructor(readonly model: Model) {
    this.state = {
      group: undefined,
      open: firstOpenFolders(model.top),
      isAfterCuts: false,
      showsTypes: false,
      showsImplied: false,
      selection: undefined,
      findingsIn: undefined,
    };
  }

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** `lookAt` is what the map should bring into view. */
  update(change: Partial<State>, lookAt?: Item): void {
    const before = this.state;
    const after = (this.state = { ...before, ...change });
    for (const listener of this.listeners) {
      listener((...keys) => keys.some((key) => before[key] !== after[key]), lookAt);
    }
  }

  toggle(folder: Item): void {
    const open = new Set(this.state.open);
    if (!open.delete(folder)) open.add(folder);
    const hidesSelection = !open.has(folder) && this.state.selection?.item?.trail.includes(folder);
    this.update({ open, ...(hidesSelection ? { selection: undefined } : {}) }, folder);
  }

  /** Selects an item, and opens what hides it. */
  reveal(item: Item): void {
    const { group, open } = this.state;
    if (!isFolder(item) && group?.files.includes(item)) return this.update({ selection: { item } }, item);
    const closed = item.trail.slice(0, -1).filter((folder) => !open.has(folder));
    const opened = closed.length > 0 ? new Set([...open, ...closed]) : open;
    this.update({ group: undefined, open: opened, selection: { item } }, item);
  }

  showGroup(group: Group | undefined): void {
    this.update({ group, selection: undefined });
  }

  /** The imports of the project as the toggles have it. */
  imports(): Import[] {
    const { isAfterCuts, showsTypes } = this.state;
    const counted = this.model.imports.filter(
      ({ kind, group, direction }) => showsTypes || kind !== 'type' || group || direction,
    );
    if (!isAfterCuts) return counted;
    return [...counted.filter(({ cut }) => !cut), ...this.model.groups.flatMap(({ replacements }) => replacements)];
  }
}
