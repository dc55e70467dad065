import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Description } from '../../src/engine/describe';
import type { Advice } from '../../src/errors';
import { inInterfaceWords } from '../../src/options/remedy';
import { Button } from '../shared/controls';
import { host } from './host';

interface Props {
  refusal: Advice;
  description: Description;
}

/** Why a variable has no map, on one line until it is asked for in full. */
export function NoMap({ refusal, description: { name, needsPositions } }: Props): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const hasButton = needsPositions || refusal.remedy?.coordinates !== undefined;
  // The button beside the line is the remedy, and need not be named in it.
  const reason = refusal.remedy?.coordinates === undefined ? inInterfaceWords(refusal) : refusal.message;
  // A long file name would fill the line.
  const text = reason.startsWith(`${name} `) ? `the file${reason.slice(name.length)}` : reason;
  return (
    <div class="bar no-map">
      <button class="grow muted" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        No map: {text}
      </button>
      {hasButton && <Button onClick={() => host.tell('chooseCoordinates', null)}>Choose coordinates file</Button>}
    </div>
  );
}
