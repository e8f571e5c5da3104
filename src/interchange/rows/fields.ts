import { LATER_FIELDS, type LaterField, recordOf } from '../../model/item/fields.ts';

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
