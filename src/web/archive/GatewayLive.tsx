import { useEffect, useState } from 'preact/hooks';
import { LiveBuffer, type Chunk } from '../viewer/LiveBuffer';
import { LiveViewer } from '../viewer/LiveViewer';
import { emptyPage, type TracePage } from '../viewer/model';
import { get, messageOf } from '../common/http';
import type { ChannelQuality, Gateway } from './api';
import { Impedances } from './Impedances';
import { Badge, Failure } from '../common/parts';
import { repeat } from '../common/polling';

type Preview = Chunk & { coded?: { max_error_uv: number } | null };

export function GatewayLive({ gateway }: { gateway: Gateway }) {
  const { page, error, bound } = usePreview(gateway.id);
  return (
    <div class="split">
      <div class="card">
        {page.traces.length === 0 ? (
          <p class="muted">No live signal from {gateway.id}.</p>
        ) : (
          <LiveViewer page={page} interval={1.5}>
            <h2>Live signal</h2>
            <span class="muted small">filtered preview{bound !== undefined && `, near-lossless within ±${bound} µV`}</span>
          </LiveViewer>
        )}
        <Failure message={error} />
      </div>
      <div class="stack">
        <div class="card">
          <h2>Impedances</h2>
          {gateway.impedance ? <Impedances electrodes={gateway.impedance.electrodes} /> : <p class="muted">None reported.</p>}
        </div>
        {gateway.quality.length > 0 && <Quality channels={gateway.quality} />}
      </div>
    </div>
  );
}

function usePreview(gateway: string) {
  const [latest, setLatest] = useState<{ page: TracePage; error: string; bound?: number }>({ page: emptyPage, error: '' });
  useEffect(() => {
    const buffer = new LiveBuffer();
    let after = 0;
    let bound: number | undefined;
    return repeat(async (signal) => {
      try {
        const { cursor, chunks } = await get<{ cursor: number; chunks: Preview[] }>(`gateways/${encodeURIComponent(gateway)}/preview?after=${after}`, signal);
        after = cursor;
        for (const chunk of chunks) {
          buffer.add(chunk);
          bound = chunk.coded?.max_error_uv;
        }

        setLatest({ page: buffer.page(), error: '', bound });
      } catch (error) {
        setLatest({ page: buffer.page(), error: messageOf(error), bound });
      }

      return true;
    }, 400);
  }, [gateway]);
  return latest;
}

function Quality({ channels }: { channels: ChannelQuality[] }) {
  const level = (value: number | null | undefined, unit: string) => (value == null ? '–' : `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`);
  return (
    <div class="card">
      <h2>Signal quality</h2>
      <div class="scroll" tabIndex={0}>
        <table class="compact" aria-label="Signal quality">
          <thead>
            <tr>
              <th>Channel</th>
              <th class="number">RMS</th>
              <th class="number">Mains</th>
            </tr>
          </thead>
          <tbody>
            {channels.map((channel, index) => (
              <tr key={index}>
                <td>
                  {channel.name} {(channel.railed || channel.flat) && <Badge tone="bad">{channel.railed ? 'railed' : 'flat'}</Badge>}
                </td>
                <td class="number">{level(channel.rms, channel.unit)}</td>
                <td class="number">{level(channel.mains_rms, channel.unit)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
