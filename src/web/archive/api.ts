import type { Gap, Marker } from '../viewer/model';

export interface Session {
  name: string;
}

export interface Electrode {
  name: string;
  kiloohms?: number | null;
}

export interface ChannelQuality {
  name: string;
  unit: string;
  rms?: number | null;
  mains_rms?: number | null;
  flat: boolean;
  railed: boolean;
}

export interface Gateway {
  id: string;
  online: boolean;
  silent_s: number;
  state: {
    state?: string | null;
    recording?: string | null;
    elapsed_s?: number | null;
    disk_free_bytes?: number | null;
    disk_hours_left?: number | null;
    backlog_bytes?: number | null;
    problems?: string[] | null;
  } | null;
  impedance: { onset_s: number; electrodes: Electrode[] } | null;
  quality: ChannelQuality[];
}

export interface RecordingSummary {
  id: string;
  gateway: string;
  /** The wall clock at the recording's place, with no zone. */
  start: string | null;
  duration_s: number;
  channels: number;
  complete: boolean;
  gaps: number;
  conflicts: boolean;
}

export interface Recording {
  id: string;
  start: string | null;
  clock: string | null;
  source: string | null;
  duration_s: number;
  complete: boolean;
  channels: { name: string; unit: string; rate_hz: number }[];
  markers: Marker[];
  marker_count: number;
  gaps: Gap[];
  gap_count: number;
  impedances: Electrode[];
  warnings: string[];
}

export interface DownloadOutcome {
  done: boolean;
  losses: string[];
  error: string | null;
}

/** Fired on the window when the archive no longer knows this browser. */
export const LOGGED_OUT = 'logged-out';

export const apiUrl = (path: string) => `api/v1/${path}`;

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : 'Something went wrong.');

export async function get<T>(path: string, signal?: AbortSignal): Promise<T> {
  return (await (await send(path, { signal: signal ?? null })).json()) as T;
}

export async function logIn(credentials: { token: string } | { name: string; password: string }): Promise<Session> {
  const response = await send('session', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(credentials) });
  return (await response.json()) as Session;
}

export async function logOut() {
  await send('session', { method: 'DELETE' });
  dispatchEvent(new Event(LOGGED_OUT));
}

async function send(path: string, request: RequestInit) {
  const response = await fetch(apiUrl(path), request).catch(() => {
    throw new Error('The archive does not answer.');
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(LOGGED_OUT));
  const problem = (await response.json().catch(() => ({}))) as { detail?: string };
  throw new Error(problem.detail ?? `The archive answered ${response.status}.`);
}
