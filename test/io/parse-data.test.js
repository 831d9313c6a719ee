import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DATA_LIMITS } from "../../dist/fit/data.js";
import { parseData } from "../../dist/io/data/parse-data.js";
import { InputError } from "../../dist/model/errors.js";

const lines = (...rows) => `${rows.join("\n")}\n`;
const read = (text, options) => parseData(text, { name: "cases.csv", columns: ["cases"], ...options });
const casesOf = (data) => [...Object.values(data.columns)[0]];
const withDates = (...dates) => lines("date;cases", ...dates.map((date) => `${date};1`));
const withValues = (separator, ...values) =>
  lines(`t${separator}cases`, ...values.map((value, t) => `${t}${separator}${value}`));

describe("layouts", () => {
  const [header, a, b, c] = ["date,cases", "2020-03-08,7", "2020-03-09,1200.5", "2020-03-14,20"];
  const clean = lines(header, a, b, c);

  test.each([
    ["clean", clean],
    ["semicolons", clean.replaceAll(",", ";")],
    ["tabs", clean.replaceAll(",", "\t")],
    ["aligned with spaces", clean.replaceAll(",", "    ")],
    ["decimal comma", clean.replaceAll(",", ";").replace("1200.5", "1.200,5")],
    ["quotes and spaces", clean.replace(/[^,\n]+/g, ' "$&" ')],
    ["mixed line ends", `${header}\r\n${a}\r${b}\n${c}`],
    ["declared separator", `sep=;\n${clean.replaceAll(",", ";")}`],
    ["titles", lines("Report, March 2020", "Exported,2020-04-01", ",", header, a, b, c)],
    ["comments", lines("# Source: a, b, c and d", header, a, "# checked", b, c)],
    ["header in a comment", `# ${clean}`],
    ["group names and units", lines("When,Counts", header, "day,persons", a, b, c)],
    ["empty rows", lines(header, "", a, " , ", b, c, ",", "")],
    ["totals and notes", lines(header, a, b, c, "Total,1227.5", "Source: ministry, March 2020 report")],
    ["code fence", lines("```csv", header, a, b, c, "```")],
    ["two files joined", lines(header, a, header, b, c)],
    ["letter case", clean.replace(header, "DATE, Cases ")],
    ["rows out of order", lines(header, c, a, b)],
    ["time last", lines(...[header, a, b, c].map((row) => row.split(",").reverse().join(",")))],
    ["row numbers first", lines(`"",${header}`, `"1",${a}`, `"2",${b}`, `"3",${c}`)],
    ["text columns", lines(`${header},note`, `${a},"late, partial"`, `${b},5" of rain`, c)],
  ])("%s", (_, text) => {
    const data = read(text);
    expect([...data.t]).toEqual([0, 1, 6]);
    expect(casesOf(data)).toEqual([7, 1200.5, 20]);
    expect(data.startDate).toBe("2020-03-08");
  });

  test("without a header, columns go by number", () => {
    expect(casesOf(read("0,5\n1,6\n", { columns: ["2"] }))).toEqual([5, 6]);
  });

  test("by default every column of numbers is read, whatever its name", () => {
    const data = parseData(lines("t,__proto__,region,β", "0,1,north,2", "1,3,north,4"));
    expect(Object.keys(data.columns)).toEqual(["__proto__", "β"]);
  });

  test("an exact name wins over one in another case", () => {
    expect(casesOf(read("t,i,I\n0,1,2\n", { columns: ["I"] }))).toEqual([2]);
  });

  test("rising numbers in the first column stay the time, with a warning if dates follow", () => {
    const data = read(lines("n,date,cases", "1,2020-03-08,5", "2,2020-03-15,6"));
    expect([...data.t]).toEqual([1, 2]);
    expect(data.warnings[0].message).toMatch(/"n", not "date"; --time/);
  });

  test("a first column that is asked for is not the time, even if it rises", () => {
    expect([...read(lines("cases,day", "5,0", "6,7")).t]).toEqual([0, 7]);
  });

  test("a row without a time is left out with a warning", () => {
    const data = read(lines(header, a, ",99", c));
    expect(casesOf(data)).toEqual([7, 20]);
    expect(data.warnings[0].message).toMatch(/cases.csv:3: the row has no time/);
  });
});

describe("numbers", () => {
  test.each([
    [",", ['"1,234"', "7"], [1234, 7]],
    [",", ['"12,34,567"', "7"], [1234567, 7]],
    [",", ['"0,5"', '"1,234"'], [0.5, 1.234]],
    [",", ["1.234", "7"], [1.234, 7]],
    [";", ["1.234", "1.234.567"], [1234, 1234567]],
    [";", ["1\u00a0234,5", "0,125"], [1234.5, 0.125]],
    [";", ["1'234.5", "−3"], [1234.5, -3]],
    [";", ["1,5E+3", "１２"], [1500, 12]],
    ["\t", ["1.234", "2.500"], [1.234, 2.5]],
  ])("separator %j: %j", (separator, cells, values) => {
    expect(casesOf(read(withValues(separator, ...cells)))).toEqual(values);
  });

  test("another column can show the decimal mark", () => {
    expect(casesOf(read("t;cases;rate\n0;1.234;0,5\n"))).toEqual([1234]);
  });

  test.each([";", "\t"])("1.234 among whole numbers needs --decimal, with separator %j", (separator) => {
    const text = withValues(separator, "7", "1.234");
    expect(() => read(text)).toThrow(/cases.csv:3: "1.234" .* 1.234 \(--decimal point\) or 1234 \(--decimal comma\)/);
    expect(casesOf(read(text, { decimal: "comma" }))).toEqual([7, 1234]);
  });

  test.each(["", "NA", "n/a", "NaN", "-", "#N/A", "#DIV/0!", "null"])("%j is missing, not 0", (cell) => {
    expect(casesOf(read(withValues(",", cell, "5")))).toEqual([Number.NaN, 5]);
    expect(casesOf(read(lines("t\tcases\tother", `0\t${cell}\t1`, "1\t5\t2")))).toEqual([Number.NaN, 5]);
  });

  test("every double survives printing", () => {
    const doubles = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 });
    const survives = (values) => casesOf(read(withValues(",", ...values))).every((value, i) => value === values[i]);
    fc.assert(fc.property(doubles, survives), { seed: 1, numRuns: 200 });
  });
});

describe("dates", () => {
  test.each([
    ["2020/02/28", "2020/03/01"],
    ["28/02/2020", "01/03/2020"],
    ["2/28/2020", "3/1/2020"],
    ["2/28/20", "3/1/20"],
    ["28.02.20", "01.03.20"],
    ["28 Feb 2020", "1st March 2020"],
    ["Fri, Feb 28, 2020", "Sunday, March 1, 2020"],
    ["28-Feb-20", "01-Mar-20"],
    ["28. Februar 2020", "1. März 2020"],
    ["28 de febrero de 2020", "1er mars 2020"],
    ["2020年2月28日", "2020年3月1日"],
    ["20200228", "20200301"],
    ["43889", "43891"],
    ["2020-W09-5", "2020-W09-7"],
    ["2020-02-28T00:00:00Z", "2020-03-01T02:00:00+02:00"],
    ["2020-02-28T00:00:00+01:00", "2020-03-01T00:00:00+02:00"],
    ["2/28/2020 12:00:00 AM", "3/1/2020 12:00:00 AM"],
  ])("%s to %s", (...dates) => {
    const data = read(withDates(...dates));
    expect([data.startDate, ...data.t]).toEqual(["2020-02-28", 0, 2]);
  });

  test("a time of day is a fraction of a day", () => {
    expect([...read(withDates("2020-03-01 06:00", "2020-03-02 6:00 PM")).t]).toEqual([0, 1.5]);
  });

  test("03/04/2020 throughout needs --date-order", () => {
    const text = withDates("03/04/2020", "04/04/2020");
    expect(() => read(text)).toThrow(/2020-04-03 \(--date-order dmy\) or 2020-03-04 \(--date-order mdy\)/);
    expect([...read(text, { dateOrder: "dmy" }).t]).toEqual([0, 1]);
    expect([...read(text, { dateOrder: "mdy" }).t]).toEqual([0, 31]);
  });

  test("a leading two-digit year is not taken for a day", () => {
    expect(() => read(withDates("20-03-01", "20-03-02"))).toThrow(/--date-order ymd/);
  });
});

describe("refusals name the cause and the place", () => {
  test.each([
    ["", /cases.csv is empty/],
    ["date,cases\n", /has no rows of data/],
    ["cases\n1\n2\n", /needs a column of times/],
    ["t,casse\n0,1\n", /no column "cases"; did you mean "casse"/],
    ["t,cases,cases\n0,1,2\n", /2 columns called "cases"/],
    ["cases,deaths\n1,2\n", /"cases" is taken as the time; --time/],
    [withValues(",", "1", "about 5"), /:3: "about 5" in column "cases" is not a finite number/],
    [withValues(",", "1", "Infinity"), /:3: "Infinity"/],
    [withValues(",", "7", "1,200"), /:3: 3 cells under 2 columns; a number with a comma/],
    [withValues(";", "1,5", "2.5"), /:3: "2.5" .* does not fit the column's decimal comma/],
    [withValues(",", "1", '"2', "3"), /:3: a quotation mark is never closed/],
    [withDates("2020-02-28", "2020-02-30"), /:3: "2020-02-30" .* is not a date that exists/],
    [withDates("2020-02-28", "2020-o3-01"), /:3: "2020-o3-01"/],
    [withDates("13/02/2020", "02/14/2020"), /:3: .* in the column's order, dmy/],
    [withDates("22-Jan", "23-Jan"), /:2: "22-Jan" .* a date with a year/],
    [withDates("31/12/68", "13/01/69"), /century in doubt/],
  ])("%j", (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });

  test("too many rows", () => {
    expect(() => read(`t,cases\n${"1,2\n".repeat(DATA_LIMITS.rows + 1)}`)).toThrow(/more than 200000 rows/);
  });

  test("any text gives data or an InputError", () => {
    const piece = fc.constantFrom(
      ...',;\t\n\n"# ',
      "t",
      "cases",
      "1",
      "2.5",
      "1,234",
      "2020-03-01",
      "3/4/20",
      "NA",
      "May",
    );
    const isHandled = (pieces) => {
      try {
        return parseData(pieces.join("")).t.every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 30, size: "max" }), isHandled), { seed: 1, numRuns: 1000 });
  });
});
