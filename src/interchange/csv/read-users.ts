import type { UserRow } from '../../model/admin/add-users.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import type { Skip } from '../../model/transfer/reading.ts';
import { quoted } from '../../model/wording.ts';
import { readYesNo } from '../rows/cell-values.ts';
import { Slips } from '../rows/fields.ts';
import { openTable, type Row, type TableShape } from './table.ts';

const NAMES = {
  id: 'userid username login user uid account benutzername kennung identifiant usuario',
  'first-name': 'givenname vorname prenom',
  'last-name': 'surname familyname nachname nomdefamille apellidos apellido',
  name: 'fullname displayname anzeigename nomcomplet nom nombrecompleto nombre',
  email: 'emailaddress mail emailadresse adresseemail adressedemessagerie courriel correo correoelectronico',
  aliases: 'alias otheremails',
  phone: 'phonenumber telephone tel mobile mobilephone businessphone telefon telefono',
  zone: 'timezone tz zeitzone fuseauhoraire zonahoraria',
  hours: 'workinghours workhours arbeitszeit horaires horario',
  days: 'workingdays workdays arbeitstage jours dias',
  admin: 'administrator isadmin',
};
type UserField = keyof typeof NAMES;

const SHAPE: TableShape<UserField> = {
  names: NAMES,
  required: [['id'], ['name', 'first-name', 'last-name'], ['email']],
};

function userOf({ line, cells, flaw }: Row<UserField>, slips: Slips): UserRow | Skip {
  const { 'first-name': first, 'last-name': last, admin: role, ...fields } = cells;
  // Nobody becomes an administrator through a cell that may belong to another column.
  const admin = role === undefined || flaw ? undefined : (readYesNo(role) ?? undefined);
  try {
    if (flaw) slips.mend(line, flaw, 'The cells were taken as they stand, and gave no rights of an administrator');
    else if (role !== undefined && admin === undefined)
      slips.mend(line, `${quoted(role)} does not say whether they administer: write yes or no`, 'It was left out');
  } catch (error) {
    if (!(error instanceof UnreadableItem)) throw error;
    return { line, reason: error.message };
  }
  // Beside "Prénom" or "Apellidos", "Nom" or "Nombre" is the other half of the name.
  const isHalf = (first === undefined) !== (last === undefined) && !cells.name?.includes(first ?? last ?? '');
  const parts = isHalf ? [first, cells.name, last] : cells.name ? [cells.name] : [first, last];
  return {
    ...fields,
    line,
    admin,
    // A cell may wrap, or be padded as fixed-width exports are.
    name: parts
      .filter(Boolean)
      .join(' ')
      .replace(/[\t\n\0]+/g, ' ')
      .trim(),
    aliases: cells.aliases?.replaceAll(';', ','),
  };
}

/** Throws `RefusedFile`. */
export function readUserRows(
  bytes: Buffer,
  map: readonly string[],
  isStrict = false,
): { rows: (UserRow | Skip)[]; notices: string[] } {
  const table = openTable(bytes, SHAPE, map);
  const slips = new Slips(isStrict);
  const rows = Array.from(table.rows(), (row) => ('cells' in row ? userOf(row, slips) : row));
  return { rows, notices: [...table.notices(), ...slips.notices()] };
}
