import { LATER_FIELDS, type LaterField, recordOf } from '../../model/item/fields.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import { counted, listed } from '../../model/wording.ts';

/**
 * The fields of a row, with their further headers: Google's, Outlook's in English, German, French and Spanish, and
 * plain ones. Outlook's French has "Début" twice, and its Spanish "Comienzo" for the time, so dates share those.
 */
export const HEADER_NAMES = {
  title:
    'subject betreff objet asunto summary titel titre titulo sujet eventname eventtitle event name task what termin evento',
  date:
    'startdate beginntam datededebut datedebut fechadecomienzo fechadeinicio fechainicio datum fecha startdatum ' +
    'begindate eventdate startdatetime datetime dtstart start starts begin beginn debut comienzo inicio from when day',
  time:
    'starttime beginntum heurededebut heuredebut horadecomienzo horadeinicio horainicio uhrzeit zeit heure hora ' +
    'startzeit begintime start starts begin beginn debut comienzo inicio from von',
  'end-date':
    'endetam datedefin datefin fechadefinalizacion fechadefin fechafin enddatum enddatetime dtend lastday ' +
    'end ends ende finish fin finalizacion to',
  'end-time':
    'endetum heuredefin heurefin horadefinalizacion horadefin horafin endzeit finishtime ' +
    'end ends ende finish fin finalizacion to bis',
  duration: 'durationminutes length dauer duree duracion',
  'all-day':
    'alldayevent ganztagigesereignis ganztagig journeeentiere toutelajournee evenementdunejourneeentiere todoeldia ' +
    'eventodetodoeldia',
  due: 'duedate deadline falligam echeance fechadevencimiento vencimiento',
  zone: 'timezone tz zeitzone fuseauhoraire zonahoraria',
  details: 'description beschreibung descripcion notes note notizen notas comments comment body',
  location: 'ort emplacement lieu ubicacion lugar place where venue address',
  room: '',
  private: 'privat prive privado',
  security: 'sensitivity vertraulichkeit criteredediffusion caracter confidencialidad',
  categories: 'category kategorien kategorie categorie categorias categoria tags',
  kind: '',
  priority: 'prioritat priorite prioridad',
  status: '',
  'show-as': 'showtimeas zeitspannezeigenals afficherladisponibilite mostrarlahoracomo mostrarcomo',
  completed: 'datecompleted completedon done erledigtam',
  parent: '',
  reminders: 'remind',
  'reminder-on': 'reminderonoff erinnerungeinaus rappelactifinactif avisoactivadodesactivado',
  'reminder-date': 'erinnerungam datederappel datedurappel fechadeaviso fechadelaviso',
  'reminder-time': 'erinnerungum heurederappel heuredurappel horadeaviso horadelaviso',
  organizer: 'meetingorganizer organiser besprechungsplanung organisateurdunereunion organizadordelareunion',
  attendees: 'requiredattendees erforderlicheteilnehmer participantsobligatoires asistentesnecesarios guests',
  since: '',
  repeat: 'rrule recurrence repeats',
  occurrence: '',
  uid: '',
  ...(recordOf(LATER_FIELDS, () => '') as Record<LaterField, string>),
};

export type Field = keyof typeof HEADER_NAMES;

/** One entry as text, from a CSV or a JSON file. Undefined where the file does not have the field. */
export type Cells = Partial<Record<Field, string>>;

const LINES_NAMED = 8;

/** What the rows of one file left out or left to a guess. A fault that a whole column has makes just one notice. */
export class Slips {
  private readonly isStrict: boolean;
  private readonly kinds = new Map<string, { text: string; lines: number[]; count: number; last: number }>();

  constructor(isStrict = false) {
    this.isStrict = isStrict;
  }

  /** `text` is the notice of the first line of this kind. The lines of the others follow it. */
  note(kind: string, line: number, text: string): void {
    const known = this.kinds.get(kind);
    if (!known) this.kinds.set(kind, { text, lines: [], count: 0, last: line });
    else if (known.last !== line) {
      known.last = line;
      if (++known.count <= LINES_NAMED) known.lines.push(line);
    }
  }

  /** A fault that the row survives, and what was done about it, as clauses. If strict, throws `UnreadableItem`. */
  mend(line: number, fault: string, remedy: string): void {
    if (this.isStrict) throw new UnreadableItem(fault);
    this.note(remedy, line, `Line ${line}: ${fault}. ${remedy}.`);
  }

  notices(): string[] {
    return Array.from(this.kinds.values(), ({ text, lines, count }) => {
      if (count === 0) return text;
      const more = count > lines.length ? [counted(count - lines.length, 'other')] : [];
      return `${text} Likewise on ${count > 1 ? 'lines' : 'line'} ${listed([...lines.map(String), ...more])}.`;
    });
  }
}
