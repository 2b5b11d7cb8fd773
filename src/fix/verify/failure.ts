/** Why a planned version of the project is rejected. */
export interface Failure {
  reason: string;
  /** Where it shows, as a hint at which fixes are to blame. */
  files: string[];
}
