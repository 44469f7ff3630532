import type { ScreenProps } from '../api';

export const HeadMap = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
