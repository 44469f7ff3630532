import type { ScreenProps } from '../api';

export const TriggerCounts = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
