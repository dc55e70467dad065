// Serves a folder with a delay on each request, and tells its parent where: slowMirror.mjs FOLDER MILLISECONDS
import { startFaultyServer } from '../support/faultyServer.mjs';

const server = await startFaultyServer(process.argv[2], { delayMs: Number(process.argv[3]) });
process.on('message', () => {
  const { list, bytes } = server.requests();
  process.send({ requests: list.length, bytes });
});
process.on('disconnect', () => server.stop());
process.send(server.url);
