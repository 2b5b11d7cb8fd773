/** Why a planned version of the project is rejected. */
export interface Failure {
  reason: string;
  /** Where it shows, as a hint at which fixes are to blame. */
  files: string[];
  /** In the first of them, the statement that has moved. */
  line?: number;
  /** A side effect comes at another moment, and nothing is known to depend on that. */
  isOfOrder?: boolean;
}
