import { useState } from 'preact/hooks';
import { Actions } from '../../common/Actions';
import { once, usePolled } from '../../common/polling';
import type { WorkspaceEntry } from '../workspaces/model';
import type { Order } from './progress';

interface Props {
  current: string;
  isBusy: boolean;
  error: string | undefined;
  onChoose: (workspace: string, order: Order | undefined) => void;
}

const Option = ({ title, text, ...input }: { title: string; text: string; checked: boolean; disabled?: boolean; onChange: () => void }) => (
  <label class="card start-option">
    <input type="radio" name="setup" {...input} />
    <span><strong>{title}</strong><span class="muted">{text}</span></span>
  </label>
);

export function SetupStep({ current, isBusy, error, onChoose }: Props) {
  const workspaces = usePolled<WorkspaceEntry[]>('workspaces', 2000, once).data ?? [];
  const orders = usePolled<Order[]>('orders', 5000).data ?? [];
  const [picked, pick] = useState<{ workspace?: string | undefined; order?: Order }>({});
  const workspace = picked.workspace ?? current;
  return (
    <>
      {orders.length > 0 && <h1>Waiting orders</h1>}
      {orders.map((order) => (
        <Option
          key={order.id}
          title={order.id}
          text={[order.workspace ?? current, order.hours && `${order.hours} h`].filter(Boolean).join(', ')}
          checked={picked.order?.id === order.id}
          onChange={() => pick({ workspace: order.workspace, order })}
        />
      ))}
      <h1>{orders.length > 0 ? 'Or a workspace, with no order' : 'Choose a workspace'}</h1>
      {workspaces.map(({ name, description, problem }) => (
        <Option key={name} title={name} text={problem ?? description} disabled={problem !== undefined} checked={!picked.order && name === workspace} onChange={() => pick({ workspace: name })} />
      ))}
      <Actions error={error}>
        <button type="button" class="primary" disabled={isBusy} onClick={() => onChoose(workspace, picked.order)}>{isBusy ? 'Opening the devices…' : 'Continue'}</button>
      </Actions>
    </>
  );
}
