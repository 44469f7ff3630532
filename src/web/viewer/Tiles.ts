import { fitOf, ink, type Fit } from './ink';
import { endOf, type Trace } from './model';
import type { Sheet } from './sheet';

/** In device pixels. */
const TILE_WIDTH = 64;

/** A stream that is further behind the others is not waited for. */
const LATEST_SECONDS = 5;
const REFIT_SECONDS = 1;

/** Scrolling traces as upright strips. Each is drawn while its samples arrive, and from then on only copied. */
export class Tiles {
  private readonly tiles = new Map<number, { pen: CanvasRenderingContext2D; version: number; isFinal: boolean }>();
  private readonly spare: CanvasRenderingContext2D[] = [];
  private fits: Fit[] = [];
  private fittedAt = -Infinity;

  constructor(
    private readonly sheet: Sheet,
    private readonly style: CSSStyleDeclaration,
  ) {}

  /** `from` lies on a device pixel, and `version` changes with the traces. */
  draw(target: CanvasRenderingContext2D, traces: Trace[], version: number, from: number) {
    const { density, pixelsPerSecond, seconds, left } = this.sheet;
    const tileSeconds = TILE_WIDTH / density / pixelsPerSecond;
    const [first, last] = [Math.max(0, Math.floor(from / tileSeconds)), Math.floor((from + seconds) / tileSeconds)];
    const settled = Math.max(Math.min(...traces.map(endOf)), from + seconds - LATEST_SECONDS);
    const hasMoved = this.refit(traces, from);
    for (const [number, { pen }] of this.tiles) {
      if (hasMoved || number < first || number > last) {
        this.spare.push(pen);
        this.tiles.delete(number);
      }
    }

    for (let number = first; number <= last; number++) {
      const [start, end] = [number * tileSeconds, (number + 1) * tileSeconds];
      const tile = this.tiles.get(number) ?? { pen: this.spare.pop() ?? this.create(), version: NaN, isFinal: false };
      if (!tile.isFinal && tile.version !== version) {
        tile.pen.clearRect(0, 0, TILE_WIDTH / density, this.sheet.height);
        ink(tile.pen, this.sheet, this.style, traces, this.fits, start, end);
        this.tiles.set(number, { pen: tile.pen, version, isFinal: settled > end + tileSeconds / 16 });
      }

      const { canvas } = tile.pen;
      target.drawImage(canvas, Math.round((left + (start - from) * pixelsPerSecond) * density) / density, 0, canvas.width / density, canvas.height / density);
    }
  }

  /** Follows a trace that drifts off its row. All strips then change at once, as a step between two would look like signal. */
  private refit(traces: Trace[], from: number) {
    if (Math.abs(from - this.fittedAt) < REFIT_SECONDS) return false;
    const fits = traces.map((trace) => fitOf(trace, this.sheet, from));
    const hasMoved = fits.some(({ centre, gain }, row) => {
      const old = this.fits[row];
      return !old || Math.abs((centre - old.centre) * gain) > this.sheet.row / 2 || gain / old.gain < 0.7 || gain / old.gain > 2;
    });
    if (hasMoved) this.fits = fits;
    if (traces.some(({ values }) => values.length > 0)) this.fittedAt = from;
    return hasMoved;
  }

  private create() {
    const { density, height } = this.sheet;
    const pen = Object.assign(document.createElement('canvas'), { width: TILE_WIDTH, height: Math.round(height * density) }).getContext('2d');
    if (!pen) throw new Error('The browser has no room for another canvas.');
    pen.scale(density, density);
    return pen;
  }
}
