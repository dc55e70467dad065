import type { SliceOutline } from '../../src/views/numbers/types';
import type { CellPlace, CellSelection } from './selection';

/** What the image and the line both take. */
export interface PictureProps {
  outline: SliceOutline;
  selection: CellSelection;
  /** A click on a cell. */
  onJump(cell: CellPlace): void;
  onNotes(notes: string[]): void;
}
