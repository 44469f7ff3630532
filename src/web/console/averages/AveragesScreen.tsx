import type { ScreenProps } from '../api';

export const AveragesScreen = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
