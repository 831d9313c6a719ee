const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl"];

const withoutAccents = (word: string): string => word.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

const namesByLanguage = new Map<string, string[]>();

function monthNames(language: string): string[] {
  let names = namesByLanguage.get(language);
  if (!names) {
    const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
    names = Array.from({ length: 12 }, (_, month) => withoutAccents(format.format(Date.UTC(2000, month))));
    namesByLanguage.set(language, names);
  }
  return names;
}

/** 1 to 12 for a month's name or its first three letters or more. */
export function monthNumber(word: string): number | undefined {
  const start = withoutAccents(word).replace(/^mrz$/, "marz").replace(/^mrt$/, "maart");
  if (start.length < 3) return undefined;
  for (const language of LANGUAGES) {
    const months = monthNames(language).flatMap((name, month) => (name.startsWith(start) ? [month + 1] : []));
    if (months.length === 1) return months[0];
  }
  return undefined;
}
