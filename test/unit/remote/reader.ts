// Another process for the tests: it reads ranges of one URL, and prints the hash of each or the first error.
import { createHash } from 'node:crypto';
import { messageOf } from '../../../src/errors';
import { Work } from '../../../src/io/work';
import { Network } from '../../../src/remote/network';

async function main(): Promise<void> {
  const { settings, url, ranges } = JSON.parse(process.argv[2]);
  const [file, work] = [new Network(settings).file(url), new Work()];
  const hashes: string[] = [];
  for (const range of ranges)
    hashes.push(
      createHash('sha1')
        .update(await file.read(range, work))
        .digest('hex'),
    );
  await new Promise(setImmediate);
  const holding = process.getActiveResourcesInfo().filter((kind) => /TCP|TLS|Timeout/.test(kind));
  if (holding.length > 0) throw new Error(`it is kept running by ${holding.join()}`);
  console.log(JSON.stringify({ hashes, notices: work.notices }));
}

main().catch((error: unknown) => console.log(JSON.stringify({ error: messageOf(error) })));
