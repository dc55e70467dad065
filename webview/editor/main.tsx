import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import '../shared/base.css';
import '../map/map.css';
import '../plot/plot.css';
import { Editor } from './Editor';
import './editor.css';
import './fieldMap.css';
import './views.css';

render(<Editor />, document.getElementById('root') as HTMLElement);
