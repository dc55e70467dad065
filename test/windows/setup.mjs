import { installWindowsNode, keepWineRunning } from '../../scripts/lib/wine.mjs';
import { setup as build } from '../unit/setup.mjs';

export function setup() {
  installWindowsNode();
  build();
  return keepWineRunning();
}
