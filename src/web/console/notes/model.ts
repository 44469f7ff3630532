export interface Stopwatch {
  phase: 'idle' | 'breathing' | 'paused' | 'post';
  elapsed_s: number;
  length_s: number;
}

/** The answer of GET notes. */
export interface Notes {
  notes: { onset_s: number; duration_s: number; text: string }[];
  intervals: { id: number; text: string; elapsed_s: number }[];
  hyperventilation: Stopwatch;
}

/** As 2:05, or 1:02:05. */
export function clock(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const two = (value: number) => `${value}`.padStart(2, '0');
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}
