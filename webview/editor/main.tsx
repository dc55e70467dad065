import { render } from 'preact';
import '../shared/base.css';
import { Editor } from './Editor';
import './editor.css';

render(<Editor />, document.getElementById('root') as HTMLElement);
