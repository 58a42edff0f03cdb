// What people and their programs write above a column, in the major languages of Europe.
import { phrases } from './words.ts';

export const headings = {
  fullName: `full name, complete name, legal name, full legal name, nom complet, nombre completo, nome completo,
    vollständiger Name, voller Name, nominativo, volledige naam, fullt navn, fulde navn, fullständigt namn, koko nimi,
    celé jméno, nume complet, teljes név, ονοματεπώνυμο, ФИО, ПІБ, полное имя, Vor- und Nachname, Vor- und Zuname,
    voor- en achternaam, för- och efternamn, for- og efternavn, for- og etternavn, etu- ja sukunimi, first and last name`,
  /** The whole name, or the half that the column beside it lacks. */
  name: `name, names, nom, noms, nombre, nombres, nome, naam, navn, namn, nimi, nume, név, jméno, meno, imię, ime, όνομα,
    имя, ім'я, ad, adı, isim, Namen, име, vārds`,
  firstName: `first name, first names, given name, given names, forename, forenames, first, given, fname, christian name,
    name first, prénom, prénoms, Vorname, Vornamen, Rufname, nombre de pila, primer nombre, primeiro nome, nome próprio,
    voornaam, voornamen, roepnaam, fornavn, förnamn, etunimi, prenume, keresztnév, utónév, křestní jméno,
    vardas, eesnimi`,
  middleName: `middle name, middle names, middle, middle initial, name middle, deuxième prénom, zweiter Vorname,
    segundo nombre, secondo nome, nome do meio, drugie imię, mellemnavn, mellomnavn, mellannamn, отчество`,
  /** The Dutch "van der". */
  namePrefix: 'tussenvoegsel, tussenvoegsels, voorvoegsel, voorvoegsels',
  lastName: `last name, last names, surname, surnames, family name, last, lname, name last, nom de famille, nom d'usage,
    Nachname, Familienname, Zuname, apellido, apellidos, primer apellido, apellido 1, 1er apellido, apellido paterno,
    cognome, cognom, cognoms, apelido, apelidos, sobrenome, último nome, achternaam, familienaam, efternavn, etternavn,
    efternamn, sukunimi, nazwisko, příjmení, priezvisko, prezime, priimek, nume de familie, vezetéknév, családnév,
    επώνυμο, επίθετο, фамилия, прізвище, soyad, soyadı, soyisim, pavardė, uzvārds, perekonnanimi`,
  secondLastName: 'segundo apellido, apellido 2, 2º apellido, apellido materno, second surname, second last name',
  id: `id, id number, id no, identifier, staff id, badge number, uin, identifiant, identificador, identificativo,
    Kennung, id nr, id nummer`,
  dateOfBirth: `date of birth, dob, birth date, birthday, born, date de naissance, né le, née le, né(e) le, naissance,
    Geburtsdatum, Geburtstag, Geb.-Datum, geboren, geboren am, fecha de nacimiento, fecha nacimiento, nacimiento,
    data di nascita, data nascita, data de nascimento, data nascimento, geboortedatum, data urodzenia, fødselsdato,
    födelsedatum, syntymäaika, datum narození, data nașterii, születési dátum, születési idő, ημερομηνία γέννησης,
    дата рождения, дата народження, doğum tarihi`,
  gender: `gender, sex, sexe, genre, Geschlecht, sexo, género, sesso, genere, geslacht, płeć, kön, køn, kjønn, sukupuoli,
    pohlaví, φύλο, пол, cinsiyet`,
  email: `email, email id, email address, mail, courriel, mél, adresse e-mail, adresse mail, adresse électronique,
    E-Mail-Adresse, Mailadresse, correo, correo electrónico, dirección de correo electrónico, indirizzo email,
    posta elettronica, endereço de e-mail, e-mailadres, adres e-mail, e-post, e-postadress, sähköposti, e-posta,
    электронная почта`,
  phone: `phone, phone number, phone no, telephone, telephone number, tel, mobile, mobile number, mobile phone, cell phone,
    portable, numéro de téléphone, Telefon, Telefonnummer, Handy, teléfono, móvil, cellulare, telefone, telemóvel,
    telefoon, telefoonnummer, puhelin, τηλέφωνο, телефон`,
  address: 'address, adresse, Anschrift, dirección, indirizzo, morada, endereço, adres, adress',
  nationality: `nationality, nationalité, Nationalität, Staatsangehörigkeit, nacionalidad, nazionalità, nacionalidade,
    nationaliteit, obywatelstwo`,
  maritalStatus: 'marital status, situation familiale, Familienstand, estado civil, stato civile, burgerlijke staat',
  guardian: 'guardian',
  version: 'version',
  language: 'language',
  secondaryFullName: 'secondary full name',
  secondaryLanguage: 'secondary language',
  locationCode: 'location code',
  legalStatus: 'legal status',
  countryOfIssuance: 'country of issuance',
  face: 'face, photo, picture, portrait, image, binary image, photo file, Foto, Passbild, fotografía, zdjęcie',
  ticketType: `ticket type, ticket class, ticket category, ticket tier, type of ticket, registration type, badge type,
    type de billet, Ticketart, Tickettyp, Ticketkategorie, Kartenart, tipo de entrada, tipo de billete,
    tipo di biglietto, tipo biglietto, tipo de bilhete, tipo de ingresso, soort ticket, rodzaj biletu, typ biletu,
    biljettyp, billettype`,
};

export type Field = keyof typeof headings;

/** Taken only when no column has one of the headings above. */
export const looseHeadings: Partial<Record<Field, string>> = {
  id: `attendee no, attendee number, attendee id, participant id, member no, member number, member id, membership no,
    membership number, employee id, employee no, employee number, staff no, staff number, student id, student number,
    badge no, badge id, ticket no, ticket number, ticket id, registration number, document number, barcode, barcode no,
    barcode number, matricule, numéro d'adhérent, numéro de billet, Mitgliedsnummer, Mitgliedsnr, Personalnummer,
    Ausweisnummer, Ticketnummer, Teilnehmernummer, DNI, número de socio, matricola, numero tessera, lidnummer`,
  ticketType: 'ticket name, ticket, product, item, tarif, billet, Produkt, entrada, biglietto, bilhete',
};

/** Ambiguous words: "Guest" may head a column of names, be part of "Guest name", or be a cell under "Role". */
export const roles =
  phrases(`guest, guests, attendee, attendees, visitor, visitors, participant, participants, delegate,
  member, student, employee, person, holder, ticket holder, registrant, beneficiary, invité, invités, Gast, Gäste, Gastes,
  Teilnehmer, Teilnehmerin, Teilnehmers, Teilnehmende, Mitglied, asistente, invitado, participante, partecipante, ospite,
  convidado, deelnemer, uczestnik, uczestnika, deltagare, deltager`);

/** The words that a form puts around a heading: "What is your full name?" */
export const fillers =
  phrases(`what, whats, s, is, are, your, the, of, please, enter, type, write, provide, tell, us, give,
  here, required, optional, quel, quelle, est, votre, vos, ton, du, de, l, wie, lautet, ist, Ihr, Ihre, dein, deine, des,
  der, bitte, cuál, es, tu, tus, su, sus, del, qual, è, il, la, tuo, tua, o, a, seu, teu, sua, do, wat, je, jouw, uw, van,
  twoje, podaj, ditt, dit`);

export const conjunctions = phrases('and, et, und, y, e, en, i, och, og, ja, a, și, és, και, и, ve');

/** A column that is about someone or something else than the row's person. */
export const others = phrases(`buyer, purchaser, booker, billing, invoice, payer, order, emergency, kin, parent, mother,
  father, partner, spouse, companion, plus, host, manager, company, organisation, organization, business, event, team,
  group, school, user, maiden, acheteur, payeur, urgence, entreprise, société, Käufer, Besteller, Rechnung, Notfall,
  Notfallkontakt, Firma, Begleitung, comprador, empresa, emergencia, acompañante, acquirente, azienda, koper, bedrijf`);
