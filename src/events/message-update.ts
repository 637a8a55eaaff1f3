import { defineEvent } from '#command-base';
import { handleEdit } from '../chat/dispatch';

export default defineEvent({
  event: 'messageUpdate',
  callback: (before, message, bot) => (before.partial ? undefined : handleEdit(before, message, bot)),
});
