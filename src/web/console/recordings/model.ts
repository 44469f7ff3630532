import { wallTime } from '../../common/format';

export interface StoredRecording {
  id: string;
  bytes: number;
  start_time?: string;
  duration_s: number;
  channels: number;
  complete: boolean;
  gaps: number;
  gap_s: number;
  attachments: number;
  participant?: string;
  visit?: string;
  task?: string;
  run?: string;
  part?: string;
  comment?: string;
  sealed: boolean;
  released: boolean;
  receipted: boolean;
  running: boolean;
  copy?: { destination: string; format: Format; losses: string[] };
  unreadable?: string;
}

export interface Destination {
  id: string;
  folder: string;
  free_bytes: number;
  on_card: boolean;
}

export interface CopyProgress {
  recording: string;
  step: 'waiting' | 'writing' | 'verifying' | 'verified' | 'failed';
  share: number;
  error?: string;
}

export interface CopyStatus {
  running: boolean;
  recordings: CopyProgress[];
}

export const FORMATS = { edf: 'EDF+', bdf: 'BDF+', vhdr: 'BrainVision', bids: 'EEG-BIDS', csv: 'CSV', tsv: 'TSV', egr: 'Journal (.egr)' };

export type Format = keyof typeof FORMATS;

export const startOf = (recording: StoredRecording) => wallTime(recording.start_time ?? null);

export const titleOf = ({ participant, visit, task, run, part }: StoredRecording) =>
  [participant ?? 'No participant code', visit, task, run && `run ${run}`, part && `part ${part}`].filter(Boolean).join(' · ');
