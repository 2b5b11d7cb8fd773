// The state as the fragment of an address. It names things by path and id, so that it holds in the next report too.
import type { Model } from './model.js';
import type { State } from './state.js';
import { isFolder, type Item } from './tree.js';

type Parameter = [name: string, value: string];

/** The parameters that stand for each part of the state. The first view has none. */
export function parametersOf(state: State, { firstOpen }: Model): Record<keyof State, Parameter[]> {
  const text = (name: string, value = ''): Parameter[] => (value === '' ? [] : [[name, value]]);
  const flag = (name: string, isOn: boolean): Parameter[] => (isOn ? [[name, '1']] : []);
  const paths = (name: string, items: readonly Item[] = []): Parameter[] => items.map(({ path }) => [name, path]);
  const beyond = (some: ReadonlySet<Item>, others: ReadonlySet<Item>): Item[] =>
    [...some].filter((item) => !others.has(item));
  const { open, arrow, unfolded } = state;
  return {
    cycle: text('cycle', state.cycle?.finding.id),
    step: text('step', state.step?.id),
    isAfter: flag('after', state.isAfter),
    isWhole: flag('whole', state.isWhole),
    showsTypes: flag('types', state.showsTypes),
    showsImplied: flag('arrows', state.showsImplied),
    open: [...paths('open', beyond(open, firstOpen)), ...paths('close', beyond(firstOpen, open))],
    selected: text('select', state.selected?.path),
    arrow: [...paths('from', arrow?.from), ...paths('to', arrow?.to)],
    pane: flag('findings', state.pane === 'findings'),
    query: text('search', state.query),
    rule: text('rule', state.rule),
    severity: text('severity', state.severity),
    priority: text('priority', state.priority),
    place: text('in', state.place?.path),
    unfolded: unfolded ? [['unfold', unfolded.map(({ id }) => id).join('.')]] : [],
  };
}

export function fragmentOf(state: State, model: Model): string {
  const parameters = new URLSearchParams(Object.values(parametersOf(state, model)).flat());
  return `#${parameters.toString().replaceAll('%2F', '/')}`;
}

/** Whatever this report does not have is left out. */
export function stateAt(fragment: string, { items, cycles, firstOpen, data: { findings } }: Model): State {
  const parameters = new URLSearchParams(fragment.slice(1));
  const text = (name: string): string => parameters.get(name) ?? '';
  const flag = (name: string): boolean => text(name) === '1';
  const itemsAt = (name: string): Item[] => parameters.getAll(name).flatMap((path) => items.get(path) ?? []);
  const choice = (key: 'rule' | 'severity' | 'priority'): string =>
    findings.some((finding) => finding[key] === text(key)) ? text(key) : '';

  // A step may outlive the id of its cycle.
  const cycle =
    cycles.find(({ finding }) => finding.id === text('cycle')) ??
    cycles.find(({ steps }) => steps.some(({ id }) => id === text('step')));
  const closed = itemsAt('close');
  const unfolded = text('unfold')
    .split('.')
    .flatMap((id) => findings.find((finding) => finding.id === id) ?? []);
  return {
    cycle,
    step: cycle?.steps.find(({ id }) => id === text('step')),
    isAfter: flag('after'),
    isWhole: flag('whole'),
    showsTypes: flag('types'),
    showsImplied: flag('arrows'),
    open: new Set([...firstOpen, ...itemsAt('open')].filter((item) => isFolder(item) && !closed.includes(item))),
    selected: itemsAt('select')[0],
    arrow: { from: itemsAt('from'), to: itemsAt('to') },
    pane: flag('findings') ? 'findings' : 'map',
    query: text('search'),
    rule: choice('rule'),
    severity: choice('severity'),
    priority: choice('priority'),
    place: itemsAt('in')[0],
    unfolded: unfolded.length > 0 || parameters.get('unfold') === '' ? unfolded : undefined,
  };
}
