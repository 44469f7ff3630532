import { render } from 'preact';
import '../common/style.css';
import { Gate } from './access/Gate';
import { PatientScreen } from './patient/PatientScreen';
import { Shell } from './shell/Shell';

render(<Gate>{(role) => (role === 'patient' ? <main><PatientScreen /></main> : <Shell />)}</Gate>, document.body);
