import type { Dataset } from 'h5wasm/node';
import { InputError } from '../../../errors';
import { findSuperblock } from '../../../io/sniff';
import { fileSource, identify, type ByteSource } from '../../../io/source';
import { checkLimit } from '../../../limits';
import { findLinked } from './files';
import { withFile } from './index';

const OWN_FILE = '.';
/** A name with a block's number in it stands for as many sources as there are. */
const NUMBERED = /(?<!%)(%%)*%b/;
/** HDF5 overflows its stack on sources that lead in a circle. */
const DEEPEST_SOURCE = 8;

type Sources = NonNullable<Dataset['metadata']['virtual_sources']>;

/** Undefined where the file has no such dataset. */
function sourcesOf(source: ByteSource, path: string): Sources | undefined {
  return withFile(source, (file, h5) => {
    let member: unknown = file;
    // HDF5 takes a missing group on the way for an error.
    for (const name of path.split('/').filter((part) => part !== '' && part !== '.'))
      member = member instanceof h5.Group && member.keys().includes(name) ? member.get(name) : undefined;
    return member instanceof h5.Dataset ? (member.metadata.virtual_sources ?? []) : undefined;
  });
}

/**
 * HDF5 gives a virtual dataset its fill value, by default zero, wherever a source is missing. So such a dataset is
 * refused. Gives the number of its sources.
 */
export function checkSources(top: ByteSource, topPath: string): number {
  const checked = new Set<string>();
  const lacking = (what: string): InputError =>
    new InputError(
      `The variable ${topPath.slice(1)} of ${top.name} takes its values from ${what}; put that back, or pick from the source files themselves.`,
    );
  const check = (source: ByteSource, sources: Sources, depth: number): void => {
    checkLimit(depth, DEEPEST_SOURCE, 'virtual variables inside each other');
    for (const { file_name: givenFile, dset_name: givenPath } of sources) {
      if (NUMBERED.test(givenFile) || NUMBERED.test(givenPath)) continue;
      const [name, path] = [givenFile, givenPath].map((text) => text.replaceAll('%%', '%'));
      const found = name === OWN_FILE ? source.path : findLinked(source.path, name);
      if (found === undefined) throw lacking(`${name}, which is missing`);
      const key = JSON.stringify([found, path]);
      if (checked.has(key)) continue;
      const other = name === OWN_FILE ? source : fileSource(identify(found));
      if (findSuperblock(other) === undefined) throw lacking(`${other.name}, which is not an HDF5 file`);
      const inner = sourcesOf(other, path);
      if (!inner) throw lacking(`${path} in ${other.name}, which has no such variable`);
      check(other, inner, depth + 1);
      checked.add(key);
    }
  };
  check(top, sourcesOf(top, topPath) ?? [], 0);
  return checked.size;
}
