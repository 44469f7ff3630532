import { Badge, type Tone } from '../../common/parts';
import { Head } from '../../viewer/Head';
import { placeOf } from '../../viewer/positions';
import type { Electrode, ScreenProps } from '../api';
import './live.css';

const TONES: [Electrode['level'], Tone][] = [['good', 'good'], ['fair', 'warn'], ['bad', 'bad'], ['off', 'bad']];

export function HeadMap({ status: { impedances, mode }, workspace }: ScreenProps) {
  const readings = impedances.map(({ name, kiloohms, level }) => ({ name, level, text: figureOf(kiloohms), position: placeOf(name, workspace.channels) }));
  const limits = workspace.impedance;
  return (
    <section class="card live" aria-label="Impedance">
      {readings.length === 0 ? (
        <p class="muted nothing">{mode === 'impedance' ? 'Measuring the electrodes…' : 'No impedances have been measured yet.'}</p>
      ) : (
        <>
          <div class="row tally">
            {TONES.map(([level, tone]) => {
              const count = readings.filter((reading) => reading.level === level).length;
              return count > 0 && <Badge key={level} tone={tone}>{count} {level}</Badge>;
            })}
          </div>
          <Head readings={readings} label="Impedances in kΩ" />
          <p class="muted small legend">In kΩ{limits && `: good up to ${limits.good_kiloohms}, bad above ${limits.bad_kiloohms}`}</p>
        </>
      )}
    </section>
  );
}

/** At most four characters, to fit a disc. */
function figureOf(kiloohms: number | undefined) {
  if (kiloohms === undefined) return 'off';
  return kiloohms >= 999.5 ? '>999' : kiloohms.toFixed(kiloohms < 9.95 ? 1 : 0);
}
