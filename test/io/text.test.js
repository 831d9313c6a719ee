import { join } from "node:path";
import { expect, test } from "vitest";
import { loadModel } from "../../dist/io/model-file.js";
import { decodeText } from "../../dist/io/text.js";
import { scratch } from "../support/cli.js";

const TEXT = "param β = 2 # “rate” – per day\nx' = −β·x\ninit x = 1";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${TEXT}`)],
  ["UTF-16BE with a mark", utf16(`\uFEFF${TEXT}`).swap16()],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
])("%s is read", (_, bytes) => {
  expect(decodeText(bytes, "file")).toBe(TEXT);
});

test("other bytes are read in a Windows code page", () => {
  expect(decodeText(Uint8Array.of(0x93, 0xb5, 0x94, 0x96, 0x80), "file")).toBe("“µ”–€");
  expect(decodeText(Uint8Array.of(0xe2, 0x3d), "file", "windows-1253")).toBe("β=");
});

test("what is not a text file of a fair size is refused", () => {
  const folder = scratch({ "book.xlsx": "PK\x03\x04\0\0\0\0\0\0\0\0\x01", big: "x".repeat(2 ** 23 + 1) });
  expect(() => loadModel(join(folder, "book.xlsx"))).toThrow(/save a spreadsheet as CSV/);
  expect(() => loadModel(join(folder, "big"))).toThrow(/limit of 8 MB/);
  expect(() => loadModel(folder)).toThrow(/it is a folder/);
  expect(() => loadModel(join(folder, "none"))).toThrow(/no such file/);
});

test("a model is loaded from a file or by its name", () => {
  const folder = scratch({ "decay.dde": utf16(`\uFEFF${TEXT}`) });
  expect(loadModel(join(folder, "decay.dde"), { set: { beta: 3 } }).parameters).toEqual([{ name: "β", value: 3 }]);
  expect(loadModel("seiqr").states).toHaveLength(5);
  expect(() => loadModel("seirq")).toThrow(/no file or built-in model "seirq"; did you mean "seiqr"/);
});

test("a stray byte does not spoil UTF-8, and a code page that cannot be guessed is named as the cause", () => {
  const folder = scratch({
    stray: Buffer.concat([Buffer.from(`${TEXT} # `), Buffer.of(0xe9)]),
    gbk: Buffer.from("param \xa6\xc2 = 1", "latin1"),
  });
  expect(loadModel(join(folder, "stray")).parameters[0].name).toBe("β");
  expect(() => loadModel(join(folder, "gbk"))).toThrow(/:1:7: .*save it as UTF-8/);
});
