// What each step of the last analysis left for the next. A step keeps, beside its result, what that depends on.
import { digest } from '../base/digest.js';
import type { Recall } from '../model/recall.js';
import type { CacheFolder } from './folder.js';

const ANSWERS = 'answers';
/** Shorter questions are answered sooner than they are looked up. */
const SHORTEST_QUESTION = 500;
const MAX_ANSWERS = 200;

export class Steps {
  private readonly values = new Map<string, unknown>();
  private readonly unsaved = new Set<string>();

  constructor(private readonly folder: CacheFolder | undefined) {}

  get(name: string): unknown {
    if (!this.values.has(name)) {
      const stored = this.folder?.read(`step-${name}`);
      this.values.set(name, stored && JSON.parse(stored.toString()));
    }
    return this.values.get(name);
  }

  /** The value is plain JSON, and is not changed afterwards. */
  set(name: string, value: unknown): void {
    this.values.set(name, value);
    this.unsaved.add(name);
  }

  readonly recall: Recall = <Answer>(question: string, compute: () => Answer): Answer => {
    if (question.length < SHORTEST_QUESTION) return compute();
    const key = digest(question);
    const answers = (this.get(ANSWERS) ?? []) as [key: string, answer: Answer][];
    const known = answers.find(([other]) => other === key);
    if (known) return known[1];
    const answer = compute();
    this.set(ANSWERS, [[key, answer], ...answers].slice(0, MAX_ANSWERS));
    return answer;
  };

  save(): void {
    for (const name of this.folder?.isFrozen === false ? this.unsaved : [])
      this.folder!.write(`step-${name}`, [JSON.stringify(this.values.get(name))]);
    this.unsaved.clear();
  }
}
