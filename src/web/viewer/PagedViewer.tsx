import { useCallback, useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../common/http';
import { Failure } from '../common/parts';
import { usePolled } from '../common/polling';
import { Controls } from './Controls';
import { fitOf, ink } from './ink';
import { clock, emptyPage, type Channel, type Line, type Setup } from './model';
import { Painter } from './paint';
import { useSheet } from './sheet';
import { SpectrumPanel } from './SpectrumPanel';
import { loadPage } from './stored';
import { nextGain, useView } from './view';
import './viewer.css';

interface Props {
  id: string;
  setup: Setup;
  duration: number;
  /** The time at the left edge. The owner keeps it, so that it can jump to an event. */
  position: number;
  onPosition: (seconds: number) => void;
}

const SWIPE_PIXELS = 40;
const LONGEST_PAGE_SECONDS = 600;
const MOST_SPECTRUM_SAMPLES = 100_000;

const once = () => true;

/** A stored recording, a page at a time. */
export function PagedViewer(props: Props) {
  const { data: channels, error } = usePolled<Channel[]>(`recordings/${props.id}/channels`, 2000, once);
  return channels ? <Pages {...props} channels={channels} /> : <Failure message={error} />;
}

function Pages({ id, channels, setup, duration, position, onPosition }: Props & { channels: Channel[] }) {
  const view = useView(channels, setup);
  const { canvas, sheet } = useSheet(view, LONGEST_PAGE_SECONDS);
  const { lines, setup: { trigger_names } } = view;
  const [shown, setShown] = useState({ page: emptyPage, lines, from: NaN, error: '' });
  const swipeStart = useRef<number | null>(null);
  const seconds = sheet?.seconds ?? 0;
  const columns = sheet ? Math.round(seconds * sheet.pixelsPerSecond * sheet.density) : 0;
  const last = Math.max(0, seconds < 1 ? duration - seconds : Math.ceil(duration - seconds));
  const from = Math.max(0, Math.min(last, position));
  const filledUntil = Math.min(duration, from + seconds);
  const left = Number.isNaN(shown.from) ? from : shown.from;

  useEffect(() => {
    if (columns <= 0) return;
    const request = new AbortController();
    loadPage(id, lines, from, seconds, columns, request.signal).then(
      (page) => setShown({ page, lines, from, error: '' }),
      (error: unknown) => {
        if (!request.signal.aborted) setShown({ page: emptyPage, lines, from, error: messageOf(error) });
      },
    );
    return () => request.abort();
  }, [id, lines, from, seconds, columns, filledUntil]);

  useLayoutEffect(() => {
    const pen = canvas.current?.getContext('2d', { alpha: false });
    if (!pen || !sheet) return;

    // The traces of the montage before must not stand under the names of this one.
    const page = shown.lines === lines ? shown.page : emptyPage;
    const painter = new Painter(pen, sheet, lines, trigger_names);
    painter.paint(page, left, 0, () => {
      pen.translate(sheet.left, 0);
      ink(pen, sheet, painter.style, page.traces, page.traces.map((trace) => fitOf(trace, sheet, left)), left, left + sheet.seconds);
    });
  }, [canvas, sheet, shown, left, lines, trigger_names]);

  const samplesOf = useCallback(
    async (line: Line, signal: AbortSignal) => {
      const length = Math.min(filledUntil - from, MOST_SPECTRUM_SAMPLES / (channels[line.channel]?.rate_hz ?? 1));
      return length > 0 ? (await loadPage(id, [line], from, length, MOST_SPECTRUM_SAMPLES, signal)).traces[0] : undefined;
    },
    [id, channels, from, filledUntil],
  );

  // Pages begin on whole seconds, so they may overlap a little.
  const turn = Math.floor(seconds) || seconds;
  const move = (by: number) => onPosition(Math.max(0, Math.min(last, from + by)));

  function onKeyDown(event: KeyboardEvent) {
    const step = event.shiftKey ? 1 : turn;
    const actions: Record<string, () => void> = {
      ArrowLeft: () => move(-step),
      ArrowRight: () => move(step),
      PageUp: () => move(-turn),
      PageDown: () => move(turn),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowUp: () => view.change({ microvoltsPerMm: nextGain(view, 1) }),
      ArrowDown: () => view.change({ microvoltsPerMm: nextGain(view, -1) }),
    };
    const action = actions[event.key];
    if (action && !event.altKey && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  }

  function onPointerUp(event: PointerEvent) {
    const distance = event.clientX - (swipeStart.current ?? event.clientX);
    swipeStart.current = null;
    if (Math.abs(distance) >= SWIPE_PIXELS) move(-Math.sign(distance) * turn);
  }

  const range = `${clock(left)} – ${clock(left + seconds)}`;
  return (
    <div class="viewer">
      <Controls view={view}>
        <div class="paging">
          <button aria-label="Previous page" disabled={from <= 0} onClick={() => move(-turn)}>‹</button>
          <button aria-label="Next page" disabled={from >= last} onClick={() => move(turn)}>›</button>
          <output>{range}</output>
          <input type="range" aria-label="Position" min={0} max={last} value={from} onInput={(event) => onPosition(event.currentTarget.valueAsNumber)} />
        </div>
      </Controls>
      <Failure message={shown.error} />
      {view.spectrum && <SpectrumPanel lines={lines} samplesOf={samplesOf} />}
      <div class="paper" tabIndex={0} aria-busy={shown.from !== from || shown.lines !== lines} onKeyDown={onKeyDown} onPointerDown={(event) => (swipeStart.current = event.clientX)} onPointerUp={onPointerUp}>
        <canvas ref={canvas} class="traces" role="img" aria-label={`${shown.page.traces.length} traces, ${range}`} />
      </div>
    </div>
  );
}
