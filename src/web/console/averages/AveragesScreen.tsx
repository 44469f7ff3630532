import { useMemo, useRef, useState } from 'preact/hooks';
import { apiUrl } from '../../common/http';
import { Failure } from '../../common/parts';
import { usePolled } from '../../common/polling';
import { positionOf, project, siteOf } from '../../viewer/positions';
import type { ScreenProps } from '../api';
import type { Workspace } from '../workspaces/model';
import './averages.css';
import { ChannelZoom } from './ChannelZoom';
import { curvesOf, extentOf, REASONS, roundUp, type Averages, type Curve } from './model';
import { Swatch } from './Plot';
import { ScalpGrid } from './ScalpGrid';
import { StoredPicker } from './StoredPicker';

const SCALES = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

export function AveragesScreen({ workspace }: ScreenProps) {
  const { data: live, error } = usePolled<Averages>('averages', 1500);
  const [stored, setStored] = useState<Averages>();
  const [hidden, setHidden] = useState<string[]>([]);
  const [scale, setScale] = useState(0);
  const [polarity, setPolarity] = useState(1);
  const curves = useMemo(() => [...curvesOf(live, false), ...curvesOf(stored, true)], [live, stored]);
  const shown = useMemo(() => curves.filter((curve) => !hidden.includes(curve.label)), [curves, hidden]);
  const channels = (live?.groups.length ? live : stored)?.channels;
  const toggle = (label: string) => setHidden(hidden.includes(label) ? hidden.filter((other) => other !== label) : [...hidden, label]);

  // The shell draws each screen anew twice a second, and the curves are many.
  const views = useMemo(
    () => channels?.length && shown.length > 0 ? <Views channels={channels} curves={shown} setups={workspace.channels} scale={scale} polarity={polarity} /> : null,
    [channels, shown, workspace.channels, scale, polarity],
  );

  return (
    <div class="averages stack">
      <section class="card">
        <h2>Averages</h2>
        {live && curves.length === 0 && (
          <p class="muted">{workspace.groups.length > 0 ? 'Averaging begins with the signal, and anew with each recording.' : 'This workspace has no segment groups. Add one to it, or choose a workspace for evoked responses.'}</p>
        )}
        <div class="averages-groups">
          {curves.map((curve) => <GroupButton key={curve.label} curve={curve} isShown={shown.includes(curve)} toggle={() => toggle(curve.label)} />)}
        </div>
        <div class="row">
          <select aria-label="Scale" value={scale} onChange={(event) => setScale(Number(event.currentTarget.value))}>
            <option value={0}>Fit scale</option>
            {SCALES.map((microvolts) => <option key={microvolts} value={microvolts}>±{microvolts} µV</option>)}
          </select>
          <select aria-label="Polarity" value={polarity} onChange={(event) => setPolarity(Number(event.currentTarget.value))}>
            <option value={1}>Positive up</option>
            <option value={-1}>Negative up</option>
          </select>
          {live?.groups.some((group) => group.accepted > 0) && <a class="button" href={apiUrl('averages.csv')} download>Download CSV</a>}
          <StoredPicker show={setStored} />
        </div>
        <Failure message={error} />
      </section>
      {views}
    </div>
  );
}

function GroupButton({ curve, isShown, toggle }: { curve: Curve; isShown: boolean; toggle: () => void }) {
  const { accepted, left_out } = curve.group;
  const reasons = (Object.keys(REASONS) as (keyof typeof REASONS)[]).filter((reason) => left_out[reason] > 0).map((reason) => `${left_out[reason]} ${REASONS[reason]}`);
  return (
    <button type="button" aria-pressed={isShown} onClick={toggle}>
      <span><Swatch curve={curve} /> <strong>{curve.label}</strong></span>
      <span>{accepted} accepted</span>
      <span class="muted small">{reasons.length > 0 ? `Left out: ${reasons.join(', ')}` : 'None left out'}</span>
    </button>
  );
}

function Views({ channels, curves, setups, scale, polarity }: { channels: Averages['channels']; curves: Curve[]; setups: Workspace['channels']; scale: number; polarity: number }) {
  const [wanted, setWanted] = useState<string>();
  const zoom = useRef<HTMLDivElement>(null);
  const chosen = channels.find(({ name }) => name === wanted) ?? channels.find(({ name }) => siteOf(name) === 'CZ') ?? channels[0];
  if (!chosen) return null;

  const sites = channels.map(({ name }) => {
    const position = setups.find((setup) => setup.name === name)?.position ?? positionOf(name);
    return { name, at: position && project(position) };
  });

  // An ECG beside the head must not flatten the EEG.
  const scalp = sites.some((site) => site.at) ? sites.filter((site) => site.at) : sites;
  const frameFor = (names: string[]) => ({
    fromMs: Math.min(...curves.map(({ group }) => group.from_ms)),
    toMs: Math.max(...curves.map(({ group, stepMs }) => group.from_ms + group.points * stepMs)),
    top: polarity * (scale || roundUp(extentOf(curves, names) || 10)),
  });
  const frame = frameFor(scalp.map((site) => site.name));
  const choose = (name: string) => {
    setWanted(name);
    zoom.current?.scrollIntoView({ block: 'nearest' });
  };

  return (
    <div class="averages-views">
      <ScalpGrid sites={sites} curves={curves} frame={frame} chosen={chosen.name} choose={choose} />
      <div ref={zoom}><ChannelZoom channel={chosen.name} unit={chosen.unit} curves={curves} frame={frameFor([chosen.name])} /></div>
    </div>
  );
}
