export interface ChannelFilters {
  high_pass_hz?: number;
  low_pass_hz?: number;
  notch?: boolean;
}

export interface FilterPath {
  high_pass_hz: number;
  low_pass_hz: number;
  notch_hz: number;
  channels?: Record<string, ChannelFilters>;
}

export interface ChannelSetup {
  input: number;
  name: string;
  kind?: 'eeg' | 'ecg' | 'eog' | 'emg' | 'other';
  off?: boolean;
  sensor?: { unit: string; gradient_mv: number; offset_mv?: number };
  position?: { theta: number; phi: number };
  series_kiloohms?: number;
}

export interface Montage {
  name: string;
  lines: { plus: string; minus: string[] }[];
}

export interface SegmentGroup {
  name: string;
  markers: string[];
  from_ms: number;
  to_ms: number;
  baseline: boolean;
  max_count?: number;
  reject?: {
    gradient_uv?: number;
    difference_uv?: number;
    amplitude_uv?: number;
    low_activity_uv?: number;
    low_activity_ms?: number;
    from_ms?: number;
    to_ms?: number;
    skip?: string[];
  };
}

export interface PhoticProgram {
  name: string;
  steps: { hz: number; seconds: number; pause_seconds: number }[];
}

export interface Workspace {
  version: number;
  name: string;
  description: string;
  sources: string[];
  triggers: string[];
  channels: ChannelSetup[];
  saved_filters?: FilterPath;
  segment_filters?: FilterPath;
  display_filters: FilterPath;
  trigger_names: Record<string, string>;
  trigger_silence_seconds?: number;
  notes: string[];
  impedance?: { at_start: boolean; at_end: boolean; every_minutes?: number; good_kiloohms: number; bad_kiloohms: number; series_kiloohms: number };
  montages: Montage[];
  groups: SegmentGroup[];
  photic: PhoticProgram[];
  hours?: number;
}

/** A line of GET workspaces. */
export interface WorkspaceEntry {
  name: string;
  description: string;
  ready_made: boolean;
  /** Why its file cannot be used. */
  problem?: string;
}
