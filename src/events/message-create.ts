import { defineEvent } from '#command-base';
import { handleMessage } from '../chat/dispatch';

// The one listener behind every chat command, however many there are.
export default defineEvent({
  event: 'messageCreate',
  callback: handleMessage,
});
