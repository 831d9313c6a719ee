#!/usr/bin/env node
// Runs the bundled command line from V8's cache of its bytecode, since compiling it takes longer than a short
// simulation. A different version of Node rejects the cache, and compiles as usual.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "bundle.js");
const cachedData = readFileSync(join(__dirname, "bundle.cache"));
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
script.runInThisContext()(require, __filename, (specifier) => import(specifier));

// The build takes the cache from here, after a run.
module.exports = script;
