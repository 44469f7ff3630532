import { call } from '../common/http';
import type { Workspace } from './workspaces/model';

export type Phase = 'idle' | 'viewing' | 'waiting' | 'recording' | 'paused';
export type Mode = 'signal' | 'impedance' | 'test_signal';

export interface RecordingRequest {
  participant?: string;
  visit?: string;
  task?: string;
  run?: number;
  comment?: string;
  order_id?: string;
  hours?: number;
  starts_at?: string;
  stops_at?: string;
  split_minutes?: number;
  split_at?: string;
}

export interface Electrode {
  name: string;
  kiloohms?: number;
  level: 'good' | 'fair' | 'bad' | 'off';
}

/** The answer of GET status. Fields with no value are absent. */
export interface Status {
  gateway: string;
  phase: Phase;
  mode: Mode;
  workspace: string;
  request?: RecordingRequest;
  recording?: { id: string; elapsed_s: number; remaining_s?: number };
  /** Why the user must confirm that the board runs on a battery. */
  hazard?: string;
  impedances: Electrode[];
  loose_electrodes: string[];
  disk_free_bytes: number;
  disk_hours_left?: number;
  backlog_bytes: number;
  has_archive: boolean;
  battery_percent?: number;
  battery_hours_left?: number;
  sealed: boolean;
  problems: string[];
}

/** What every screen is given. */
export interface ScreenProps {
  status: Status;
  /** The one in use. */
  workspace: Workspace;
}

export const command = (verb: string, ...words: string[]) => call<{ text: string }>('POST', 'commands', { verb, arguments: words });
