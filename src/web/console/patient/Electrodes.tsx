import { pointOf, positionOf, project, type Position } from '../../viewer/positions';
import { WORDS, type Language, type Region, type Side } from './words';

export interface LooseElectrode {
  name: string;
  kind: string;
  position?: Position;
}

const HEAD_RADIUS = 40;

/** In a layperson's terms. */
function whereIs(position: Position): [Region, Side] {
  const [right, front, up] = pointOf(position);
  const side = Math.abs(right) < 0.1 ? 'middle' : right < 0 ? 'left' : 'right';
  if (up > 0.45) return [front > 0.5 ? 'front' : front < -0.5 ? 'crown' : 'top', side];
  if (Math.abs(front) > 0.7) return [front > 0 ? 'forehead' : 'back', side];
  if (Math.abs(front) > 0.25) return [front > 0 ? 'temple' : 'behind_ear', side];
  return [up < -0.2 ? 'ear' : 'above_ear', side];
}

/** Seen from above, so that the picture's left is the patient's left. */
export function Electrodes({ electrodes, language }: { electrodes: LooseElectrode[]; language: Language }) {
  const words = WORDS[language];
  const placed = electrodes.map((electrode) => ({ ...electrode, position: electrode.position ?? positionOf(electrode.name) }));
  function describe({ kind, position }: LooseElectrode) {
    if (!position) return words.regions[kind === 'eog' ? 'eye' : kind === 'ecg' ? 'chest' : 'body'];
    const [region, side] = whereIs(position);
    return `${words.regions[region]}, ${words.sides[side]}`;
  }

  return (
    <div class="patient-electrodes">
      {placed.some(({ position }) => position) && (
        <svg viewBox="-56 -54 112 116" role="img" aria-label={words.head}>
          <path d="M-7-39L0-50L7-39M-40-9c-9-2-9 20 0 18M40-9c9-2 9 20 0 18" />
          <circle r={HEAD_RADIUS} class="patient-head" />
          <text x="-54" y="56" text-anchor="start">{words.sides.left}</text>
          <text x="54" y="56" text-anchor="end">{words.sides.right}</text>
          {placed.map(({ name, position }) => position && <circle key={name} class="patient-spot" r="6" cx={HEAD_RADIUS * project(position).x} cy={-HEAD_RADIUS * project(position).y} />)}
        </svg>
      )}
      <ul>
        {placed.map((electrode) => <li key={electrode.name}><strong>{describe(electrode)}</strong> <span>{words.labelled} {electrode.name}</span></li>)}
      </ul>
    </div>
  );
}
