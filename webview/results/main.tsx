import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import '../shared/base.css';
import '../map/map.css';
import '../plot/plot.css';
import { Fetching } from '../shared/Fetching';
import { host } from './host';
import { Results } from './Results';
import './results.css';

render(
  <>
    <Results />
    <Fetching host={host} />
  </>,
  document.getElementById('root') as HTMLElement,
);
