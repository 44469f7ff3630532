import type { ScreenProps } from '../api';

export const LiveScreen = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
