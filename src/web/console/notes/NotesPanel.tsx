import type { ScreenProps } from '../api';

export const NotesPanel = ({ status }: ScreenProps) => <p>{status.gateway}</p>;
