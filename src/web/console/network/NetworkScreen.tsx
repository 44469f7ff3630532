import type { ScreenProps } from '../api';

export const NetworkScreen = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
