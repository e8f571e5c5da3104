import type { Command } from './command.ts';

export interface Listing {
  readonly summary: string;
  load(): Promise<Command>;
}

const listing = (summary: string, load: Listing['load']): Listing => ({ summary, load });

/** Every command, in the order of the help. Only the one that is called is loaded. */
export const COMMANDS: Readonly<Record<string, Listing>> = {
  add: listing(
    'Schedule anything from one line of ordinary words',
    async () => (await import('./schedule/add.ts')).addCommand,
  ),
  'schedule appointment': listing(
    'Schedule something at a time',
    async () => (await import('./schedule/items.ts')).appointmentCommand,
  ),
  'schedule event': listing(
    'Schedule something for one or more whole days',
    async () => (await import('./schedule/items.ts')).eventCommand,
  ),
  'schedule task': listing('Add something to do', async () => (await import('./schedule/items.ts')).taskCommand),
  'schedule meeting': listing(
    'Find a time that suits several people, and book it',
    async () => (await import('./schedule/meeting.ts')).meetingCommand,
  ),
  'schedule category add': listing('Add a category', async () => (await import('./schedule/category.ts')).addCommand),
  'schedule category change': listing(
    'Rename or recolour a category',
    async () => (await import('./schedule/category.ts')).changeCommand,
  ),
  'schedule category delete': listing(
    'Delete a category, and keep its items',
    async () => (await import('./schedule/category.ts')).deleteCommand,
  ),
  'schedule category list': listing(
    'List your categories',
    async () => (await import('./schedule/category.ts')).listCommand,
  ),
  'view agenda': listing(
    'Show the coming days and your open tasks',
    async () => (await import('./view/agenda.ts')).agendaCommand,
  ),
  'view day': listing('Show a day as a timeline', async () => (await import('./view/periods.ts')).dayCommand),
  'view week': listing(
    'Show a week as a timetable or as lists',
    async () => (await import('./view/periods.ts')).weekCommand,
  ),
  'view month': listing('Show a month as a grid', async () => (await import('./view/periods.ts')).monthCommand),
  'view year': listing(
    'Show a year, shaded by how busy each day is',
    async () => (await import('./view/periods.ts')).yearCommand,
  ),
  'view next': listing('Move the last view forward', async () => (await import('./view/periods.ts')).nextCommand),
  'view previous': listing('Move the last view back', async () => (await import('./view/periods.ts')).previousCommand),
  'view goto': listing('Move the last view to a date', async () => (await import('./view/periods.ts')).gotoCommand),
  'view item': listing('Show everything about one item', async () => (await import('./view/item.ts')).itemCommand),
  'view list': listing('List occurrences, one a line', async () => (await import('./view/list.ts')).listCommand),
  'view now': listing(
    'Show what is on and what is next, for a status bar',
    async () => (await import('./view/now.ts')).nowCommand,
  ),
  'view free': listing('Show free time', async () => (await import('./view/free.ts')).freeCommand),
  'view conflicts': listing('Show what overlaps', async () => (await import('./view/free.ts')).conflictsCommand),
  'view filter save': listing(
    'Save a filter, with a sort and columns',
    async () => (await import('./view/filter.ts')).saveCommand,
  ),
  'view filter list': listing('List the saved filters', async () => (await import('./view/filter.ts')).listCommand),
  'view filter delete': listing('Delete a saved filter', async () => (await import('./view/filter.ts')).deleteCommand),
  'edit change': listing(
    'Change an item, an occurrence, or an occurrence and those after it',
    async () => (await import('./edit/change.ts')).changeCommand,
  ),
  'edit delete': listing('Delete items or occurrences', async () => (await import('./edit/delete.ts')).deleteCommand),
  'edit complete': listing('Mark a task as done', async () => (await import('./edit/complete.ts')).completeCommand),
  'edit reopen': listing('Mark a task as not done', async () => (await import('./edit/complete.ts')).reopenCommand),
  'edit accept': listing('Accept an invitation', async () => (await import('./edit/answer.ts')).acceptCommand),
  'edit decline': listing('Decline an invitation', async () => (await import('./edit/answer.ts')).declineCommand),
  'edit tentative': listing(
    'Answer an invitation with a maybe',
    async () => (await import('./edit/answer.ts')).tentativeCommand,
  ),
  'edit cut': listing('Pick up items to move', async () => (await import('./edit/clipboard.ts')).cutCommand),
  'edit copy': listing('Pick up items to copy', async () => (await import('./edit/clipboard.ts')).copyCommand),
  'edit paste': listing(
    'Put down what was cut or copied',
    async () => (await import('./edit/clipboard.ts')).pasteCommand,
  ),
  'edit undo': listing('Take back the last change', async () => (await import('./edit/history.ts')).undoCommand),
  'edit redo': listing('Make an undone change again', async () => (await import('./edit/history.ts')).redoCommand),
  'edit history': listing('List your changes', async () => (await import('./edit/history.ts')).historyCommand),
  'edit find': listing(
    'Search titles, places, details and attendees',
    async () => (await import('./view/list.ts')).findCommand,
  ),
  'file list': listing('List your calendars', async () => (await import('./file/calendars.ts')).listCommand),
  'file new': listing('Make a calendar', async () => (await import('./file/calendars.ts')).newCommand),
  'file open': listing(
    'Show a calendar and make it the current one, or use a folder in place',
    async () => (await import('./file/open.ts')).openCommand,
  ),
  'file close': listing('Stop showing a calendar', async () => (await import('./file/calendars.ts')).closeCommand),
  'file change': listing(
    'Change a calendar’s colour or display name',
    async () => (await import('./file/calendars.ts')).changeCommand,
  ),
  'file rename': listing('Rename a calendar', async () => (await import('./file/calendars.ts')).renameCommand),
  'file delete': listing('Delete a calendar', async () => (await import('./file/calendars.ts')).deleteCommand),
  'file save-as': listing(
    'Copy a calendar under a new name',
    async () => (await import('./file/calendars.ts')).saveAsCommand,
  ),
  'file import': listing('Import a file or a folder', async () => (await import('./file/import.ts')).importCommand),
  'file export': listing('Export calendars', async () => (await import('./file/export.ts')).exportCommand),
  'file subscribe': listing(
    'Follow a calendar feed',
    async () => (await import('./file/subscribe.ts')).subscribeCommand,
  ),
  'file print': listing('Write a page to print', async () => (await import('./file/print.ts')).printCommand),
  'file check': listing('Look for damage, and mend it', async () => (await import('./file/check.ts')).checkCommand),
  'file backup': listing(
    'Save everything but passwords in one file',
    async () => (await import('./file/backup.ts')).backupCommand,
  ),
  'file restore': listing('Bring back a backup', async () => (await import('./file/backup.ts')).restoreCommand),
  'admin user add': listing('Register a user', async () => (await import('./admin/user.ts')).addCommand),
  'admin user change': listing('Change a user', async () => (await import('./admin/user.ts')).changeCommand),
  'admin user delete': listing(
    'Delete a user, and archive their calendars',
    async () => (await import('./admin/user.ts')).deleteCommand,
  ),
  'admin user find': listing('Find users by id or name', async () => (await import('./admin/user.ts')).findCommand),
  'admin user list': listing('List the users', async () => (await import('./admin/user.ts')).listCommand),
  'admin user import': listing(
    'Register users from a CSV file',
    async () => (await import('./admin/user-import.ts')).importCommand,
  ),
  'admin user password': listing(
    'Set a user’s password for the server',
    async () => (await import('./admin/user.ts')).passwordCommand,
  ),
  'admin group add': listing('Add a group', async () => (await import('./admin/group.ts')).addCommand),
  'admin group change': listing('Change a group', async () => (await import('./admin/group.ts')).changeCommand),
  'admin group delete': listing('Delete a group', async () => (await import('./admin/group.ts')).deleteCommand),
  'admin group find': listing('Find groups by name', async () => (await import('./admin/group.ts')).findCommand),
  'admin group list': listing('List the groups', async () => (await import('./admin/group.ts')).listCommand),
  'admin room add': listing('Add a room', async () => (await import('./admin/room.ts')).addCommand),
  'admin room change': listing('Change a room', async () => (await import('./admin/room.ts')).changeCommand),
  'admin room delete': listing('Delete a room', async () => (await import('./admin/room.ts')).deleteCommand),
  'admin room find': listing(
    'Find rooms, and show their bookings',
    async () => (await import('./admin/room.ts')).findCommand,
  ),
  'admin room list': listing('List the rooms', async () => (await import('./admin/room.ts')).listCommand),
  'admin options list': listing(
    'List the limits and defaults',
    async () => (await import('./admin/options.ts')).listCommand,
  ),
  'admin options get': listing('Print a limit or default', async () => (await import('./admin/options.ts')).getCommand),
  'admin options set': listing('Set a limit or default', async () => (await import('./admin/options.ts')).setCommand),
  'admin options reset': listing(
    'Put a limit or default back',
    async () => (await import('./admin/options.ts')).resetCommand,
  ),
  'options list': listing('List your options', async () => (await import('./options/options.ts')).listCommand),
  'options get': listing('Print an option', async () => (await import('./options/options.ts')).getCommand),
  'options set': listing('Set an option', async () => (await import('./options/options.ts')).setCommand),
  'options reset': listing(
    'Put an option back to its default',
    async () => (await import('./options/options.ts')).resetCommand,
  ),
  'server connect': listing(
    'Connect to a CalDAV account',
    async () => (await import('./server/connect.ts')).connectCommand,
  ),
  'server publish': listing(
    'Put a local calendar on a connected account',
    async () => (await import('./server/accounts.ts')).publishCommand,
  ),
  'server sync': listing(
    'Sync accounts both ways, and refresh subscriptions',
    async () => (await import('./server/sync.ts')).syncCommand,
  ),
  'server status': listing(
    'Show the accounts, and what waits to be synced',
    async () => (await import('./server/accounts.ts')).statusCommand,
  ),
  'server disconnect': listing(
    'Forget an account',
    async () => (await import('./server/accounts.ts')).disconnectCommand,
  ),
  'server outbox': listing(
    'List the mail that was not sent, or send it',
    async () => (await import('./server/outbox.ts')).outboxCommand,
  ),
  'server start': listing(
    'Serve the users and calendars over CalDAV',
    async () => (await import('./server/start.ts')).startCommand,
  ),
  'server to-database': listing(
    'Copy the config dir into PostgreSQL',
    async () => (await import('./server/database.ts')).toDatabaseCommand,
  ),
  'server from-database': listing(
    'Copy a PostgreSQL database into the config dir',
    async () => (await import('./server/database.ts')).fromDatabaseCommand,
  ),
  remind: listing(
    'Deliver the reminders that have come due',
    async () => (await import('./remind/reminders.ts')).deliverCommand,
  ),
  'remind list': listing('List the coming reminders', async () => (await import('./remind/reminders.ts')).listCommand),
  'remind snooze': listing(
    'Have a reminder come again later',
    async () => (await import('./remind/reminders.ts')).snoozeCommand,
  ),
  'remind install': listing(
    'Start the reminder daemon at login',
    async () => (await import('./remind/install.ts')).installCommand,
  ),
  browse: listing('Open the full-screen calendar', async () => (await import('./view/browse.ts')).browseCommand),
  completion: listing(
    'Print the completion script for a shell',
    async () => (await import('./shell/completion.ts')).completionCommand,
  ),
};
