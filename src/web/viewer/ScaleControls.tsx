export interface Scale {
  seconds: number;
  microvoltsPerMm: number;
}

const SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300];
const MICROVOLTS_PER_MM = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000];

export const defaultScale = (): Scale => ({ seconds: innerWidth < 600 ? 5 : 10, microvoltsPerMm: 10 });

/** The next larger (1) or smaller (-1) traces. */
export function withGain(scale: Scale, direction: 1 | -1): Scale {
  return { ...scale, microvoltsPerMm: MICROVOLTS_PER_MM[MICROVOLTS_PER_MM.indexOf(scale.microvoltsPerMm) - direction] ?? scale.microvoltsPerMm };
}

export function ScaleControls({ scale, maxSeconds = Infinity, onChange }: { scale: Scale; maxSeconds?: number; onChange: (scale: Scale) => void }) {
  const choice = (label: string, key: keyof Scale, options: number[], unit: string) => (
    <select aria-label={label} value={scale[key]} onChange={(event) => onChange({ ...scale, [key]: Number(event.currentTarget.value) })}>
      {options.map((option) => (
        <option key={option} value={option}>{`${option} ${unit}`}</option>
      ))}
    </select>
  );
  return (
    <span class="scale">
      {choice('Sensitivity', 'microvoltsPerMm', MICROVOLTS_PER_MM, 'µV/mm')}
      {choice('Page length', 'seconds', SECONDS.filter((seconds) => seconds <= maxSeconds), 's/page')}
    </span>
  );
}
