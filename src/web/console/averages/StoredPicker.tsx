import { useState } from 'preact/hooks';
import { wallTime } from '../../common/format';
import { apiUrl, get } from '../../common/http';
import { Failure } from '../../common/parts';
import { useAction } from '../../common/useAction';
import type { Averages, StoredAverage } from './model';

/** The gateway reads its recordings to list them, so that waits until it is asked for. */
export function StoredPicker({ show }: { show: (averages: Averages | undefined) => void }) {
  const [list, setList] = useState<StoredAverage[]>();
  const [chosen, setChosen] = useState('');
  const { run, error } = useAction();
  const choose = (id: string) =>
    run(async () => {
      show(id ? await get<Averages>(`averages/stored/${id}`) : undefined);
      setChosen(id);
    });

  return (
    <>
      {list ? (
        <select aria-label="Stored average" value={chosen} onChange={(event) => choose(event.currentTarget.value)}>
          <option value="">{list.length > 0 ? 'Choose a recording' : 'No recording holds averages'}</option>
          {list.map(({ recording, start, participant, task }) => (
            <option key={recording} value={recording}>{[wallTime(start ?? null), participant, task].filter(Boolean).join(' · ')}</option>
          ))}
        </select>
      ) : (
        <button type="button" onClick={() => run(async () => setList(await get<StoredAverage[]>('averages/stored')))}>Overlay stored…</button>
      )}
      {chosen && <a class="button" href={apiUrl(`averages/stored/${chosen}/averages.csv`)} download>Download stored</a>}
      <Failure message={error} />
    </>
  );
}
