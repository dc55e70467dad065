import { randomUUID } from 'node:crypto';
import { listed } from '../../errors';
import { withoutSecrets } from '../../io/address';
import { askForAddressAgain } from '../prompts/address';
import { Question } from '../question';
import { archiveSettings } from './settings';
import { lacksSecret, nameOfSource, sourceOf, uriOfSource, type ForecastChoice, type Source } from './source';

const rootsNow = (): string => JSON.stringify(archiveSettings());

/** The addresses and forecasts that the user has named in this window. Nothing else is fetched, and none of it is stored. */
export class Consent {
  /** The whole address for each Uri. A forecast has the settings that said where it is, so a change of them asks again. */
  private readonly named = new Map<string, string>();

  /** Gives its Uri. */
  nameAddress(whole: string): string {
    const known = [...this.named].find(([, own]) => own === whole);
    if (known) return known[0];
    const address = withoutSecrets(whole);
    const uri = uriOfSource({
      address,
      variant: address === whole.replace(/#[^@]*$/, '') ? undefined : randomUUID().slice(0, 8),
    });
    this.named.set(uri, whole);
    return uri;
  }

  nameForecast(forecast: ForecastChoice): string {
    const uri = uriOfSource({ forecast });
    this.named.set(uri, rootsNow());
    return uri;
  }

  /** For those that the user has just chosen by name. It asks for each secret that is lacking, and is false if they give up. */
  async nameAgain(uris: readonly string[]): Promise<boolean> {
    for (const source of this.unnamed(uris)) {
      const address = 'address' in source ? source.address : rootsNow();
      const whole = lacksSecret(source) ? await askForAddressAgain(address) : address;
      if (whole === undefined) return false;
      this.named.set(uriOfSource(source), whole);
    }
    return true;
  }

  /** Throws a question unless all are files or were named. */
  require(uris: readonly string[]): void {
    const sources = this.unnamed(uris);
    if (sources.length === 0) return;
    const needsSecret = sources.some(lacksSecret);
    const note = needsSecret ? ' Its query or password is not stored, so the whole address is needed again.' : '';
    throw new Question(
      `This would fetch from ${listed(sources.map(nameOfSource))}.${note}`,
      needsSecret ? 'Enter the address' : 'Fetch',
      () => this.nameAgain(uris),
    );
  }

  /** With its secrets, and so for a request alone. */
  wholeAddress(source: Source): string {
    return this.named.get(uriOfSource(source)) ?? '';
  }

  private unnamed(uris: readonly string[]): Source[] {
    return uris
      .flatMap((uri) => sourceOf(uri) ?? [])
      .filter((source) => {
        const named = this.named.get(uriOfSource(source));
        return 'address' in source ? named === undefined : named !== rootsNow();
      });
  }
}
