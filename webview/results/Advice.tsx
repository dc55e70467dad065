import type { JSX } from 'preact';
import type { Notice } from '../../src/io/work';
import { choicesOf } from '../../src/options/offers';
import { PICK_OPTIONS, type Remedy } from '../../src/options/options';
import { askedFor, buttonFor } from '../../src/options/remedy';
import { suggestionsFor } from '../../src/options/suggestions';
import { Button } from '../shared/controls';
import { useSaved } from '../shared/hooks';
import type { Form } from './form';
import { host } from './host';
import { fromText, wordsFor } from './OptionControl';
import { Control } from './Options';

/** A question with no more answers than this has a button for each. */
const FEW_ANSWERS = 2;
const MOST_SUGGESTED = 2;

/** What answers a warning or an error: a button, or the control of the option that only the user knows. */
export function RemedyControls({ remedy, form }: { remedy?: Remedy; form: Form }): JSX.Element | null {
  const [button, name] = [buttonFor(remedy, form.options), askedFor(remedy)];
  const swapped = remedy?.swapped;
  if (swapped) {
    return (
      <Button label="Swap latitude and longitude" onClick={() => host.tell('usePositionColumns', swapped)}>
        Swap
      </Button>
    );
  }
  if (button) return <Button onClick={() => form.onChange(button.changes)}>{button.text}</Button>;
  if (!name) return null;
  const declaration = PICK_OPTIONS[name];
  const choices = declaration.type === 'text' ? choicesOf(name, form.options, form.traits) : undefined;
  if (!choices || choices.length > FEW_ANSWERS) return <Control name={name} form={form} />;
  return (
    <>
      {choices.map((choice) => (
        <Button key={choice} onClick={() => form.onChange({ [name]: fromText(declaration, choice) })}>
          {wordsFor(declaration, choice).replace(/^./, (first) => first.toUpperCase())}
        </Button>
      ))}
    </>
  );
}

/** The options that the result calls for, unless a warning already offers them. */
export function Suggestions({ notices, form }: { notices: Notice[]; form: Form }): JSX.Element | null {
  const [dismissed, setDismissed] = useSaved<string[]>('dismissed', []);
  const shown = suggestionsFor(form.options, form.traits)
    .filter(({ name }) => !dismissed.includes(name) && !notices.some(({ remedy }) => remedy?.[name] !== undefined))
    .slice(0, MOST_SUGGESTED);
  if (shown.length === 0) return null;
  return (
    <section class="bar suggestions" aria-label="Suggestions">
      {shown.map(({ name, text, button, changes }) => (
        <span key={name} class="suggestion">
          <span class="muted">{text}</span>
          <button class="link" onClick={() => form.onChange(changes)}>
            {button}
          </button>
          <Button look="icon" label={`Dismiss: ${text}`} onClick={() => setDismissed([...dismissed, name])}>
            ×
          </Button>
        </span>
      ))}
    </section>
  );
}
