export const DRY_RUN_NOTICE = 'Dry run: nothing was changed.';
