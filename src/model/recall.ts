/** Spares a computation whose answer, plain JSON, follows from the text of its question alone. */
export type Recall = <Answer>(question: string, compute: () => Answer) => Answer;

export const RECALL_NOTHING: Recall = (_question, compute) => compute();
