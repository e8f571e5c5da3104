import type { Command, Listing } from './command.ts';

const listing = (summary: string, load: () => Promise<Command>): Listing => ({ summary, load });

const options = async (scope: 'user' | 'admin') => (await import('./options/options.ts')).optionCommands(scope);

const SCHEDULE: Listing = {
  summary: 'Schedule an appointment, event, task or meeting',
  examples: ['caltool schedule appointment Dentist --date "4 mar" --time 9:30'],
  commands: {
    appointment: listing(
      'Schedule something at a time',
      async () => (await import('./schedule/items.ts')).appointmentCommand,
    ),
    event: listing(
      'Schedule something for one or more whole days',
      async () => (await import('./schedule/items.ts')).eventCommand,
    ),
    task: listing('Add something to do', async () => (await import('./schedule/items.ts')).taskCommand),
    away: listing('Enter time off, and clear those days', async () => (await import('./schedule/away.ts')).awayCommand),
    meeting: listing(
      'Find a time that suits several people, and book it',
      async () => (await import('./schedule/meeting.ts')).meetingCommand,
    ),
    category: {
      summary: 'Keep your categories and their colours',
      examples: ['caltool schedule category list'],
      commands: {
        add: listing('Add a category', async () => (await import('./schedule/category.ts')).addCommand),
        change: listing(
          'Rename or recolour a category',
          async () => (await import('./schedule/category.ts')).changeCommand,
        ),
        delete: listing(
          'Delete a category, and keep its items',
          async () => (await import('./schedule/category.ts')).deleteCommand,
        ),
        list: listing('List your categories', async () => (await import('./schedule/category.ts')).listCommand),
      },
    },
  },
};

const VIEW: Listing = {
  summary: 'Show a day, week, month, year, list or item',
  examples: ['caltool view week', 'caltool view month 2027-03'],
  commands: {
    agenda: listing(
      'Show the coming days and your open tasks',
      async () => (await import('./view/agenda.ts')).agendaCommand,
    ),
    day: listing('Show a day as a timeline', async () => (await import('./view/periods.ts')).dayCommand),
    week: listing(
      'Show a week as a timetable or as lists',
      async () => (await import('./view/periods.ts')).weekCommand,
    ),
    month: listing('Show a month as a grid', async () => (await import('./view/periods.ts')).monthCommand),
    year: listing(
      'Show a year, shaded by how busy each day is',
      async () => (await import('./view/periods.ts')).yearCommand,
    ),
    next: listing('Move the last view forward', async () => (await import('./view/periods.ts')).nextCommand),
    previous: listing('Move the last view back', async () => (await import('./view/periods.ts')).previousCommand),
    goto: listing('Move the last view to a date', async () => (await import('./view/periods.ts')).gotoCommand),
    item: listing('Show everything about one item', async () => (await import('./view/item.ts')).itemCommand),
    list: listing('List occurrences, one a line', async () => (await import('./view/list.ts')).listCommand),
    now: listing(
      'Show what is on and what is next, for a status bar',
      async () => (await import('./view/agenda.ts')).nowCommand,
    ),
    free: listing('Show free time', async () => (await import('./view/free.ts')).freeCommand),
    conflicts: listing('Show what overlaps', async () => (await import('./view/free.ts')).conflictsCommand),
    stats: listing('Show where the time went', async () => (await import('./view/stats.ts')).statsCommand),
    join: listing(
      'Open the link of the meeting that is on or next',
      async () => (await import('./view/join.ts')).joinCommand,
    ),
    filter: {
      summary: 'Keep named filters and custom lists',
      examples: ['caltool view filter save work --category work'],
      commands: {
        save: listing(
          'Save a filter, with a sort and columns',
          async () => (await import('./view/filter.ts')).saveCommand,
        ),
        list: listing('List the saved filters', async () => (await import('./view/filter.ts')).listCommand),
        delete: listing('Delete a saved filter', async () => (await import('./view/filter.ts')).deleteCommand),
      },
    },
  },
};

const EDIT: Listing = {
  summary: 'Change, move, delete, complete, find and undo',
  examples: ['caltool edit change k3f9 --time 10:00'],
  commands: {
    change: listing(
      'Change an item, an occurrence, or an occurrence and those after it',
      async () => (await import('./edit/change.ts')).changeCommand,
    ),
    move: listing('Move items to another day or time', async () => (await import('./edit/move.ts')).moveCommand),
    delete: listing('Delete items or occurrences', async () => (await import('./edit/delete.ts')).deleteCommand),
    complete: listing('Mark a task as done', async () => (await import('./edit/complete.ts')).completeCommand),
    reopen: listing('Mark a task as not done', async () => (await import('./edit/complete.ts')).reopenCommand),
    accept: listing('Accept an invitation', async () => (await import('./edit/answer.ts')).acceptCommand),
    decline: listing('Decline an invitation', async () => (await import('./edit/answer.ts')).declineCommand),
    tentative: listing(
      'Answer an invitation with a maybe',
      async () => (await import('./edit/answer.ts')).tentativeCommand,
    ),
    cut: listing('Pick up items to move', async () => (await import('./edit/clipboard.ts')).cutCommand),
    copy: listing('Pick up items to copy', async () => (await import('./edit/clipboard.ts')).copyCommand),
    paste: listing('Put down what was cut or copied', async () => (await import('./edit/clipboard.ts')).pasteCommand),
    undo: listing('Take back the last change', async () => (await import('./edit/history.ts')).undoCommand),
    redo: listing('Make an undone change again', async () => (await import('./edit/history.ts')).redoCommand),
    history: listing('List your changes', async () => (await import('./edit/history.ts')).historyCommand),
    find: listing(
      'Search titles, places, details and attendees',
      async () => (await import('./view/list.ts')).findCommand,
    ),
  },
};

const FILE: Listing = {
  summary: 'Keep calendars; import, export, print and back up',
  examples: ['caltool file import holidays.ics'],
  commands: {
    list: listing('List your calendars', async () => (await import('./file/calendars.ts')).listCommand),
    'new': listing('Make a calendar', async () => (await import('./file/calendars.ts')).newCommand),
    open: listing(
      'Show a calendar and make it the current one, or use a folder in place',
      async () => (await import('./file/calendars.ts')).openCommand,
    ),
    close: listing('Stop showing a calendar', async () => (await import('./file/calendars.ts')).closeCommand),
    change: listing(
      'Change a calendar’s colour or display name',
      async () => (await import('./file/calendars.ts')).changeCommand,
    ),
    rename: listing('Rename a calendar', async () => (await import('./file/calendars.ts')).renameCommand),
    delete: listing('Delete a calendar', async () => (await import('./file/calendars.ts')).deleteCommand),
    'save-as': listing(
      'Copy a calendar under a new name',
      async () => (await import('./file/calendars.ts')).saveAsCommand,
    ),
    import: listing('Import a file or a folder', async () => (await import('./file/import.ts')).importCommand),
    export: listing('Export calendars', async () => (await import('./file/export.ts')).exportCommand),
    subscribe: listing('Follow a calendar feed', async () => (await import('./file/calendars.ts')).subscribeCommand),
    print: listing('Write a page to print', async () => (await import('./file/export.ts')).printCommand),
    check: listing('Look for damage, and mend it', async () => (await import('./file/storage.ts')).checkCommand),
    backup: listing(
      'Save everything but passwords in one file',
      async () => (await import('./file/storage.ts')).backupCommand,
    ),
    restore: listing('Bring back a backup', async () => (await import('./file/storage.ts')).restoreCommand),
  },
};

const ADMIN: Listing = {
  summary: 'Keep the directory of users, groups and rooms',
  examples: ['caltool admin user list'],
  commands: {
    user: {
      summary: 'Keep the users',
      examples: ['caltool admin user add bob --name "Bob Ng" --email bob@example.org'],
      commands: {
        add: listing('Register a user', async () => (await import('./admin/user.ts')).addCommand),
        change: listing('Change a user', async () => (await import('./admin/user.ts')).changeCommand),
        delete: listing(
          'Delete a user, and archive their calendars',
          async () => (await import('./admin/user.ts')).deleteCommand,
        ),
        find: listing('Find users by id or name', async () => (await import('./admin/user.ts')).findCommand),
        list: listing('List the users', async () => (await import('./admin/user.ts')).listCommand),
        import: listing(
          'Register users from a CSV file',
          async () => (await import('./admin/user-import.ts')).importCommand,
        ),
        password: listing(
          'Set a user’s password for the server',
          async () => (await import('./admin/user.ts')).passwordCommand,
        ),
      },
    },
    group: {
      summary: 'Keep the groups',
      examples: ['caltool admin group add design --members ann,bob --leaders ann'],
      commands: {
        add: listing('Add a group', async () => (await import('./admin/group.ts')).addCommand),
        change: listing('Change a group', async () => (await import('./admin/group.ts')).changeCommand),
        delete: listing('Delete a group', async () => (await import('./admin/group.ts')).deleteCommand),
        find: listing('Find groups by name', async () => (await import('./admin/group.ts')).findCommand),
        list: listing('List the groups', async () => (await import('./admin/group.ts')).listCommand),
      },
    },
    room: {
      summary: 'Keep the rooms',
      examples: ['caltool admin room add Atrium --number 101 --capacity 8'],
      commands: {
        add: listing('Add a room', async () => (await import('./admin/room.ts')).addCommand),
        change: listing('Change a room', async () => (await import('./admin/room.ts')).changeCommand),
        delete: listing('Delete a room', async () => (await import('./admin/room.ts')).deleteCommand),
        find: listing('Find rooms, and show their bookings', async () => (await import('./admin/room.ts')).findCommand),
        list: listing('List the rooms', async () => (await import('./admin/room.ts')).listCommand),
      },
    },
    options: {
      summary: 'Set limits, and everyone’s defaults',
      examples: ['caltool admin options set clock 24'],
      commands: {
        list: listing('List the limits and defaults', async () => (await options('admin')).list),
        get: listing('Print a limit or default', async () => (await options('admin')).get),
        set: listing('Set a limit or default', async () => (await options('admin')).set),
        reset: listing('Put a limit or default back', async () => (await options('admin')).reset),
      },
    },
  },
};

const OPTIONS: Listing = {
  summary: 'Set your options',
  examples: ['caltool options list', 'caltool options set first-day sunday'],
  commands: {
    list: listing('List your options', async () => (await options('user')).list),
    get: listing('Print an option', async () => (await options('user')).get),
    set: listing('Set an option', async () => (await options('user')).set),
    reset: listing('Put an option back to its default', async () => (await options('user')).reset),
  },
};

const SERVER: Listing = {
  summary: 'Sync with a CalDAV server, or be one',
  examples: ['caltool server status'],
  commands: {
    connect: listing('Connect to a CalDAV account', async () => (await import('./server/accounts.ts')).connectCommand),
    publish: listing(
      'Put a local calendar on a connected account',
      async () => (await import('./server/accounts.ts')).publishCommand,
    ),
    sync: listing(
      'Sync accounts both ways, and refresh subscriptions',
      async () => (await import('./server/sync.ts')).syncCommand,
    ),
    status: listing(
      'Show the accounts, and what waits to be synced',
      async () => (await import('./server/accounts.ts')).statusCommand,
    ),
    disconnect: listing('Forget an account', async () => (await import('./server/accounts.ts')).disconnectCommand),
    outbox: listing(
      'List the mail that was not sent, or send it',
      async () => (await import('./server/accounts.ts')).outboxCommand,
    ),
    start: listing(
      'Serve the users and calendars over CalDAV',
      async () => (await import('./server/start.ts')).startCommand,
    ),
    'to-database': listing(
      'Copy the config dir into PostgreSQL',
      async () => (await import('./file/storage.ts')).toDatabaseCommand,
    ),
    'from-database': listing(
      'Copy a PostgreSQL database into the config dir',
      async () => (await import('./file/storage.ts')).fromDatabaseCommand,
    ),
  },
};

const REMIND: Listing = {
  summary: 'Deliver the reminders that have come due',
  load: async () => (await import('./remind/reminders.ts')).deliverCommand,
  commands: {
    list: listing('List the coming reminders', async () => (await import('./remind/reminders.ts')).listCommand),
    snooze: listing(
      'Have a reminder come again later',
      async () => (await import('./remind/reminders.ts')).snoozeCommand,
    ),
    install: listing(
      'Start the reminder daemon at login',
      async () => (await import('./remind/install.ts')).installCommand,
    ),
  },
};

/** Every menu and command, in the order of the help. Commander, shell completion and the reference all read this tree. */
export const CALTOOL: Listing = {
  summary: 'A calendar for the command line. Alone, it shows the coming seven days and your open tasks',
  examples: [
    'caltool add "Lunch with Sam fri 12:30 for 45m"',
    'caltool file import ~/Downloads/calendar.ics',
    'caltool view month',
    'caltool view list --json | jq -r ".[].title"',
  ],
  load: async () => (await import('./view/agenda.ts')).homeCommand,
  shortcuts: {
    join: 'view join',
    today: 'view day today',
    tomorrow: 'view day tomorrow',
    week: 'view week',
    month: 'view month',
    tasks: 'view list tasks',
    ls: 'view list',
    show: 'view item',
    move: 'edit move',
    mv: 'edit move',
    rm: 'edit delete',
    done: 'edit complete',
    find: 'edit find',
    undo: 'edit undo',
    redo: 'edit redo',
    history: 'edit history',
    sync: 'server sync',
  },
  commands: {
    add: listing(
      'Schedule anything from one line of ordinary words',
      async () => (await import('./schedule/add.ts')).addCommand,
    ),
    schedule: SCHEDULE,
    view: VIEW,
    edit: EDIT,
    file: FILE,
    admin: ADMIN,
    options: OPTIONS,
    server: SERVER,
    remind: REMIND,
    browse: listing('Open the full-screen calendar', async () => (await import('./view/browse.ts')).browseCommand),
    completion: listing('Print the completion script for a shell', async () =>
      (await import('./shell/completion.ts')).completionCommand(CALTOOL),
    ),
  },
};
