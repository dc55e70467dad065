import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Advice } from '../../src/errors';
import { inInterfaceWords } from '../../src/options/remedy';
import { Button } from '../shared/controls';
import { host } from './host';

/** Why a variable has no map, on one line until it is asked for in full. */
export function NoMap({ refusal, needsPositions }: { refusal: Advice; needsPositions: boolean }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <div class="bar no-map">
      <button class="grow muted" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        No map: {inInterfaceWords(refusal)}
      </button>
      {(needsPositions || refusal.remedy?.coordinates !== undefined) && (
        <Button onClick={() => host.tell('chooseCoordinates', null)}>Choose coordinates file</Button>
      )}
    </div>
  );
}
