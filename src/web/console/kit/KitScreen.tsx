import type { ScreenProps } from '../api';

export const KitScreen = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
