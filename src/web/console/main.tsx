import { render } from 'preact';
import '../common/style.css';
import { Gate } from './access/Gate';
import { Shell } from './shell/Shell';

render(<Gate>{() => <Shell />}</Gate>, document.body);
