import { Phones } from '../access/Phones';
import type { ScreenProps } from '../api';
import { CheckIn } from './CheckIn';
import './kit.css';

export const KitScreen = ({ status }: ScreenProps) => (
  <div class="kit">
    <Phones />
    <CheckIn status={status} />
  </div>
);
