// Holds the state, and keeps it and the address the same. The parts of the page talk to each other only through this.
import { fragmentOf, parametersOf, stateAt } from './address.js';
import type { Cycle, Model, Step } from './model.js';
import { NO_FILTER, type Filter, type State } from './state.js';
import { isFolder, type Item } from './tree.js';
import { viewOf, type View } from './view.js';

type Listener = (changed: (...keys: (keyof State)[]) => boolean, lookAt?: Item) => void;

interface UpdateOptions {
  /** What the map should bring into view. */
  lookAt?: Item;
  /** The change is too small for an entry of its own in the history. */
  replaces?: boolean;
}

export class Store {
  state!: Readonly<State>;
  view!: View;
  private parameters: ReturnType<typeof parametersOf> | undefined;
  private readonly listeners: Listener[] = [];

  constructor(readonly model: Model) {}

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** Has the listeners draw what the address says, now and whenever it changes. */
  start(): void {
    const follow = (): void => this.show(stateAt(location.hash, this.model));
    addEventListener('popstate', follow);
    follow();
  }

  update(change: Partial<State>, { lookAt, replaces }: UpdateOptions = {}): void {
    const before = fragmentOf(this.state, this.model);
    this.show({ ...this.state, ...change }, lookAt);
    const fragment = fragmentOf(this.state, this.model);
    try {
      if (fragment !== before) history[replaces ? 'replaceState' : 'pushState'](null, '', fragment);
    } catch {
      // A frame without an address of its own refuses, and so does Safari after many calls. The page works on.
    }
  }

  /** In a cycle of packages or folders, each is one box. */
  opens(item: Item): boolean {
    return isFolder(item) && !this.state.cycle;
  }

  toggle(folder: Item): void {
    const open = new Set(this.state.open);
    if (!open.delete(folder)) open.add(folder);
    const { selected } = this.state;
    const hidesSelection = !open.has(folder) && selected?.trail.includes(folder);
    this.update({ open, selected: hidesSelection ? undefined : selected }, { lookAt: folder });
  }

  select(selected?: Item): void {
    this.update({ selected, arrow: undefined }, { lookAt: selected });
  }

  /** Selects an item, and widens the map until it is there. */
  reveal(item: Item): void {
    const wider = this.view.members?.includes(item)
      ? {}
      : this.state.cycle?.members.includes(item)
        ? { isWhole: true }
        : { cycle: undefined };
    this.update({ ...wider, pane: 'map', selected: item }, { lookAt: item });
  }

  /** A cycle starts as it is today. */
  showCycle(cycle: Cycle | undefined, step: Step | undefined = cycle?.steps[0]): void {
    this.update({ cycle, step, pane: 'map', isAfter: false, isWhole: false, selected: undefined, arrow: undefined });
  }

  filter(change: Partial<Filter>, options?: UpdateOptions): void {
    this.update({ ...change, pane: 'findings', unfolded: undefined }, options);
  }

  /** All those that the item's badge counts. */
  showFindings(place: Item): void {
    this.filter({ ...NO_FILTER, place });
  }

  private show(wanted: State, lookAt?: Item): void {
    [this.state, this.view] = settle(wanted, this.model);
    const before = this.parameters;
    const after = (this.parameters = parametersOf(this.state, this.model));
    const changed = (...keys: (keyof State)[]): boolean =>
      keys.some((key) => JSON.stringify(before?.[key]) !== JSON.stringify(after[key]));
    for (const listener of this.listeners) listener(changed, lookAt);
  }
}

/** Drops what does not fit the rest of the state, and opens the folders around the selection. */
function settle(wanted: State, model: Model): [State, View] {
  const state = { ...wanted };
  if (!state.cycle) state.step = undefined;
  if (!state.step) state.isWhole = false;
  state.isAfter &&= (state.cycle ? [state.cycle] : model.cycles).some(({ steps }) => steps.length > 0);
  if (state.selected) state.arrow = undefined;
  const view = viewOf(state, model);
  if (view.chosen.length === 0) state.arrow = undefined;
  const { selected } = state;
  if (selected && !(view.members?.includes(selected) ?? (!selected.isNew || view.newFiles.includes(selected)))) {
    state.selected = undefined;
  }
  if (state.selected && !state.cycle) state.open = new Set([...state.open, ...state.selected.trail.slice(0, -1)]);
  return [state, view];
}
