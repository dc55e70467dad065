import { render } from 'preact';
import 'uplot/dist/uPlot.min.css';
import '../shared/base.css';
import '../map/map.css';
import '../plot/plot.css';
import { Results } from './Results';
import './results.css';

render(<Results />, document.getElementById('root') as HTMLElement);
