import type { RecordingRequest } from '../api';

export type Labels = Pick<RecordingRequest, 'participant' | 'visit' | 'task'> & { run?: number | string };

const KEY = 'runs';

/** What this tab has recorded, the latest last. It ends with the tab, so that no code stays on the phone. */
export const ownRuns = () => JSON.parse(sessionStorage.getItem(KEY) ?? '[]') as Labels[];

export const rememberRun = ({ participant, visit, task, run }: Labels) => sessionStorage.setItem(KEY, JSON.stringify([...ownRuns(), { participant, visit, task, run }]));

/** One more than the highest of the same participant, visit and task. */
export function nextRun(labels: Labels, earlier: Labels[]) {
  const keyOf = ({ participant, visit, task }: Labels) => JSON.stringify([participant, visit, task].map((label) => label?.trim().toLowerCase() ?? ''));
  return 1 + Math.max(0, ...earlier.filter((other) => keyOf(other) === keyOf(labels)).map(({ run }) => Number(run) || 0));
}
