import type { ScreenProps } from '../api';

export const RecordingsScreen = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
