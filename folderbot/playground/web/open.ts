import type { Report } from '../../handler/basics/report';
import type { Config } from '../../handler/basics/types/config';
import { watch } from '../../handler/bot/watch';
import { closePrompts } from '../../handler/features/arguments/conversation';
import type { Starter } from '../../handler/loading/starter';
import { captureConsole } from '../simulation/log';
import { performAction } from './actions';
import { findAttachment } from './attachments';
import { openInBrowser } from './browser';
import { bundlePage } from './bundle';
import { PageState } from './page-state';
import { startServer } from './server';
import { ViewStream } from './view-stream';

const { stdout, stderr } = process;

/** The playground as a page in the browser. Resolves after `:quit`; Ctrl-C ends the process as usual. */
export async function openWeb(starter: Starter, config: Config, report: Report): Promise<void> {
  const page = await bundlePage();
  const state = new PageState(starter, config);
  const { simulation, session } = state;
  // The log goes to the terminal too, where an editor makes links of its file names.
  state.on('log', (text, failed) => (failed ? stderr : stdout).write(`${text}\n`));
  captureConsole(state.log);
  await simulation.start(report);
  watch(() => simulation.client, starter.root);

  const views = new ViewStream(state);
  const { server, address } = await startServer({
    findAsset: (path) => page.get(path) ?? findAttachment(path),
    subscribe: (response) => views.add(response),
    performAction: (name, input) => performAction(state, name, input),
    onError: (error) => state.reportFailure(error),
  });
  stdout.write(`Folderbot playground: your commands, in a simulated Discord. Nothing is saved or sent.

  Open  ${address}
  Stop  Ctrl-C

`);
  if (stdout.isTTY) openInBrowser(address);

  await new Promise<void>((quit) => state.on('change', () => session.finished && setImmediate(quit)));
  closePrompts(simulation.client);
  server.close();
  server.closeAllConnections();
}
