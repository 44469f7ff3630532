export type Language = 'en' | 'de';
export type State = 'idle' | 'scheduled' | 'well' | 'paused' | 'checking' | 'electrode' | 'battery' | 'unplug' | 'fault';
export type Region = 'forehead' | 'front' | 'top' | 'crown' | 'back' | 'temple' | 'above_ear' | 'ear' | 'behind_ear' | 'eye' | 'chest' | 'body';
export type Side = 'left' | 'right' | 'middle';

interface Words {
  name: string;
  /** A heading, and what to do. */
  states: Record<State | 'silent' | 'connecting', [string, string]>;
  severalElectrodes: [string, string];
  regions: Record<Region, string>;
  sides: Record<Side, string>;
  labelled: string;
  head: string;
  button: string;
  buttonHint: string;
  saving: string;
  saved: (time: string) => string;
  failed: (time: string) => string;
}

export const WORDS: Record<Language, Words> = {
  en: {
    name: 'English',
    states: {
      connecting: ['One moment', ''],
      well: ['All is well', 'The recording is running. There is nothing you need to do.'],
      idle: ['Nothing is being recorded', 'If a recording should be running, please call the staff.'],
      scheduled: ['The recording begins later', 'It starts by itself. Please leave the recorder switched on.'],
      paused: ['The recording is paused', 'If you did not expect this, please call the staff.'],
      checking: ['The recorder is making a check', 'Please keep still for a moment.'],
      electrode: ['Please press down an electrode', 'Press it gently for ten seconds. If this message stays, please call the staff.'],
      battery: ['Please change the battery', 'It is nearly empty. If you have no spare, please call the staff.'],
      unplug: ['Unplug the charger now', 'The recorder must not be plugged in while you wear it.'],
      fault: ['Please call the staff', 'The recorder has a problem. Please leave the electrodes on.'],
      silent: ['No connection to the recorder', "A recording does not need this phone. Please move closer, and check the phone's Wi-Fi."],
    },
    severalElectrodes: ['Please press down these electrodes', 'Press each gently for ten seconds. If this message stays, please call the staff.'],
    regions: {
      forehead: 'On the forehead', front: 'At the front of the head', top: 'On top of the head', crown: 'High on the back of the head', back: 'At the back of the head',
      temple: 'On the temple', above_ear: 'Above the ear', ear: 'At the ear', behind_ear: 'Behind the ear', eye: 'Beside the eye', chest: 'For the heartbeat', body: 'Electrode',
    },
    sides: { left: 'left', right: 'right', middle: 'middle' },
    labelled: 'labelled',
    head: 'Your head from above, nose at the top',
    button: 'Mark an event',
    buttonHint: 'Press when you notice something',
    saving: 'Saving…',
    saved: (time) => `Your event at ${time} is recorded.`,
    failed: (time) => `The event could not be confirmed. Please write down the time: ${time}.`,
  },
  de: {
    name: 'Deutsch',
    states: {
      connecting: ['Einen Moment', ''],
      well: ['Alles in Ordnung', 'Die Aufzeichnung läuft. Sie müssen nichts tun.'],
      idle: ['Es wird nichts aufgezeichnet', 'Falls eine Aufzeichnung laufen sollte, rufen Sie bitte das Personal an.'],
      scheduled: ['Die Aufzeichnung beginnt später', 'Sie startet von selbst. Bitte lassen Sie das Gerät eingeschaltet.'],
      paused: ['Die Aufzeichnung ist angehalten', 'Falls Sie das nicht erwartet haben, rufen Sie bitte das Personal an.'],
      checking: ['Das Gerät führt eine Prüfung durch', 'Bitte halten Sie einen Moment still.'],
      electrode: ['Bitte eine Elektrode andrücken', 'Drücken Sie sie zehn Sekunden lang sanft an. Bleibt diese Meldung, rufen Sie bitte das Personal an.'],
      battery: ['Bitte den Akku wechseln', 'Er ist fast leer. Falls Sie keinen Ersatz haben, rufen Sie bitte das Personal an.'],
      unplug: ['Ladegerät sofort abziehen', 'Das Gerät darf nicht am Strom hängen, während Sie es tragen.'],
      fault: ['Bitte das Personal anrufen', 'Das Gerät hat eine Störung. Bitte nehmen Sie die Elektroden nicht ab.'],
      silent: ['Keine Verbindung zum Gerät', 'Eine Aufzeichnung braucht dieses Telefon nicht. Bitte gehen Sie näher heran und prüfen Sie das WLAN.'],
    },
    severalElectrodes: ['Bitte diese Elektroden andrücken', 'Drücken Sie jede zehn Sekunden lang sanft an. Bleibt diese Meldung, rufen Sie bitte das Personal an.'],
    regions: {
      forehead: 'Auf der Stirn', front: 'Vorn am Kopf', top: 'Oben auf dem Kopf', crown: 'Oben am Hinterkopf', back: 'Am Hinterkopf',
      temple: 'An der Schläfe', above_ear: 'Über dem Ohr', ear: 'Am Ohr', behind_ear: 'Hinter dem Ohr', eye: 'Neben dem Auge', chest: 'Für den Herzschlag', body: 'Elektrode',
    },
    sides: { left: 'links', right: 'rechts', middle: 'Mitte' },
    labelled: 'Aufschrift',
    head: 'Ihr Kopf von oben, die Nase zeigt nach oben',
    button: 'Ereignis markieren',
    buttonHint: 'Drücken Sie, wenn Sie etwas bemerken',
    saving: 'Wird gespeichert…',
    saved: (time) => `Ihr Ereignis um ${time} Uhr ist gespeichert.`,
    failed: (time) => `Das Ereignis konnte nicht bestätigt werden. Bitte notieren Sie die Uhrzeit: ${time} Uhr.`,
  },
};

export const isLanguage = (code: string | null): code is Language => code !== null && Object.hasOwn(WORDS, code);
