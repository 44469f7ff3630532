import { useState } from 'preact/hooks';
import { Phones } from '../access/Phones';
import type { ScreenProps } from '../api';
import { CheckIn } from './CheckIn';
import './kit.css';

export function KitScreen({ status }: ScreenProps) {
  // The last patient's code must not stay on view.
  const [checkIns, setCheckIns] = useState(0);
  return (
    <div class="kit">
      <Phones key={checkIns} />
      <CheckIn status={status} onDone={() => setCheckIns(checkIns + 1)} />
    </div>
  );
}
