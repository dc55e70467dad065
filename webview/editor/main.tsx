import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import '../shared/base.css';
import '../map/map.css';
import '../plot/plot.css';
import { Fetching } from '../shared/Fetching';
import { Editor } from './Editor';
import { host } from './host';
import './editor.css';
import './fieldMap.css';

render(
  <>
    <Editor />
    <Fetching host={host} />
  </>,
  document.getElementById('root') as HTMLElement,
);
