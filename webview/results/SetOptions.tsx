import type { JSX } from 'preact';
import { isSet } from '../../src/options/changes';
import { declarationsOf } from '../../src/options/declaration';
import { isOffered } from '../../src/options/offers';
import { PICK_OPTIONS, type StationOptions } from '../../src/options/options';
import { dateText, labelName } from '../../src/views/words';
import type { Form } from './form';
import { host } from './host';
import { wordsFor } from './OptionControl';

interface Tag {
  text: string;
  remove(): void;
}

function ofOptions({ options, traits, onChange }: Form, except?: string): Tag[] {
  return declarationsOf(PICK_OPTIONS).flatMap(([name, declaration]) => {
    const { control, type, group } = declaration;
    if (!control || control.isMain || group === except || !isSet(options, name) || !isOffered(name, options, traits))
      return [];
    const value = wordsFor(declaration, String(options[name])).replace(/,(?! )/g, ', ');
    return {
      text: type === 'switch' ? control.label : `${control.label}: ${value} ${control.units ?? ''}`.trim(),
      remove: () => onChange({ [name]: undefined }),
    };
  });
}

function rangeText(range: string): string {
  const [from, to, step] = range.split('..').map((part) => dateText(part.trim()));
  if (to === undefined) return from;
  const ends = from && to ? `${from} to ${to}` : from ? `from ${from}` : to ? `up to ${to}` : 'any';
  return step ? `${ends}, every ${step}` : ends;
}

function ofSelections({ options: { select = [] }, traits, onChange }: Form): Tag[] {
  return select.map((term) => {
    const [name, values = ''] = term.split(/=(.*)/s);
    const said = values.split(',').map(rangeText);
    const words = labelName({ name }, traits.files?.hasRuns ? ['valid_time'] : []);
    return {
      text: `Selected ${words}: ${said.join(', ')}`,
      remove: () => onChange({ select: select.filter((other) => other !== term) }),
    };
  });
}

/** A swap is remembered, and must be seen in case the file has been mended since. */
function isSwapped({ latitudeColumn = '' }: StationOptions): boolean {
  return /lon|lng|^x$/i.test(latitudeColumn);
}

interface Props {
  form: Form;
  stations: StationOptions;
  /** The group whose controls are in view. */
  except?: string;
}

/** The options that are set and folded away, since each changes what the numbers mean. */
export function SetOptions({ form, stations, except }: Props): JSX.Element | null {
  const tags = [...(except === PICK_OPTIONS.select.group ? [] : ofSelections(form)), ...ofOptions(form, except)];
  if (isSwapped(stations))
    tags.push({ text: 'Latitude and longitude swapped', remove: () => host.tell('usePositionColumns', {}) });
  if (tags.length === 0) return null;
  return (
    <section class="bar tags" aria-label="Options in use">
      {tags.map((tag) => (
        <span key={tag.text} class="tag">
          <span title={tag.text}>{tag.text}</span>
          <button aria-label={`Remove: ${tag.text}`} title="Remove" onClick={() => tag.remove()}>
            ×
          </button>
        </span>
      ))}
    </section>
  );
}
