// Submits a sweep to Slurm: a job array with a task for each shard, and a merge that waits for them.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Description, sweepId } from "../io/checkpoint-description.js";
import { InputError } from "../model/errors.js";
import { checkNumber } from "../model/options.js";
import { SWEEP_LIMITS } from "../sweep/limits.js";
import { type FlagValues, flag } from "./flags.js";
import { print } from "./terminal.js";

export const SLURM_FLAGS = {
  slurm: flag.number("N", "submit N shards as a Slurm job array, and a job that merges them into the -o files"),
  sbatch: flag.repeated("option", "pass one option to sbatch, as in --sbatch=--time=2:00:00; repeatable", String),
  printScript: flag.switch("with --slurm, print the shell script that submits the jobs, and submit nothing"),
};

export interface SlurmJob {
  readonly description: Description;
  readonly modelWord: string;
  /** The flags that define the sweep, and those that shape its pictures. */
  readonly sweepWords: readonly string[];
  readonly figureWords: readonly string[];
  readonly outputs: readonly string[];
  readonly workers: number | undefined;
}

/** One word for a POSIX shell, whatever it holds. */
function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const line = (words: readonly string[]): string => words.map(quote).join(" ");

/** Those that would undo the array or the wait for it. */
const RESERVED = /^(-a|--array\b|--wrap\b|--parsable\b|--test-only\b)/;

export async function submitToSlurm(flags: FlagValues<typeof SLURM_FLAGS>, job: SlurmJob): Promise<void> {
  if (flags.slurm === undefined) throw new InputError("--sbatch and --print-script need --slurm N");
  const shards = checkNumber("--slurm", flags.slurm, { integer: true, min: 1, max: SWEEP_LIMITS.shards });
  if (job.outputs.length === 0) throw new InputError("--slurm needs -o, for the merged result");
  const options = (flags.sbatch ?? []).flatMap(splitOptions);
  const reserved = options.find((option) => RESERVED.test(option));
  if (reserved)
    throw new InputError(`--sbatch cannot pass ${reserved}, since it would change how the jobs fit together`);
  const script = submissionScript(shards, options, job);
  if (flags.printScript) return print(script);
  const { status, error } = spawnSync("/bin/sh", { input: script, stdio: ["pipe", "inherit", "inherit"] });
  if (status === 127) throw new InputError("sbatch was not found; run this on the cluster, or add --print-script");
  if (status !== 0) throw new Error(`the jobs could not be submitted${error ? `: ${error.message}` : ""}`);
}

/** `--sbatch "-p short --time=10"` is several options, while `--comment=two words` is one. */
function splitOptions(text: string): string[] {
  if (!text.trim().startsWith("-")) throw new InputError(`--sbatch: "${text}" is not an option such as --time=10`);
  return text
    .trim()
    .split(/\s+(?=--?[A-Za-z])/)
    .flatMap((option) => /^(-[\w-]+)\s+(.*)$/s.exec(option)?.slice(1) ?? option);
}

function submissionScript(shards: number, options: readonly string[], job: SlurmJob): string {
  const { description, modelWord, sweepWords, figureWords, outputs, workers } = job;
  const { command } = description.header;
  const id = sweepId(description);
  const folder = resolve(`${outputs[0]}.parts-${id.slice(0, 8)}-${shards}`);
  const taumap = [process.execPath, fileURLToPath(new URL("./main.js", import.meta.url))];
  const enter = `cd ${quote(process.cwd())} || exit 1`;
  // The threads follow the allocation, since a node's other cores belong to other jobs.
  const threads = workers === undefined ? ` --workers="\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}"` : "";
  const shardJob = [
    "#!/bin/sh",
    enter,
    `exec ${line([...taumap, command, ...sweepWords, `--sweep-id=${id}`, "--resume"])}${threads} \\`,
    `  --shard="$SLURM_ARRAY_TASK_ID/${shards}" --checkpoint=${quote(folder)}/"$SLURM_ARRAY_TASK_ID.shard" -- ${quote(modelWord)}`,
  ];
  const mergeWords = [...taumap, "merge", folder, ...outputs.map((path) => `--output=${path}`), ...figureWords];
  const mergeJob = ["#!/bin/sh", enter, `exec ${line(mergeWords)}`];
  const text = [...shardJob, ...mergeJob, ...options].join("\n");
  let end = "END";
  while (text.includes(end)) end += "_";
  // In the name of a log, sbatch reads % as a pattern, and drops a backslash.
  if (folder.includes("\\")) throw new InputError(`Slurm cannot write logs to ${folder}, since it has a backslash`);
  const log = (name: string): string => `--output=${folder.replaceAll("%", "%%")}/${name}.log`;
  const cpus = workers === undefined ? [] : [`--cpus-per-task=${workers}`];
  const array = [`--job-name=taumap-${command}`, "--requeue", "--open-mode=append", log("%a"), ...cpus];
  const merge = ["--job-name=taumap-merge", log("merge")];
  return `#!/bin/sh
set -e
${enter}
command -v sbatch >/dev/null || exit 127
mkdir -p ${quote(folder)}

submit_shards() {
  sbatch ${line([...array, ...options])} --parsable --array=1-${shards} <<'${end}'
${shardJob.join("\n")}
${end}
}

# The merge runs however the shards ended, so that its log names those that did not finish.
submit_merge() {
  sbatch ${line([...merge, ...options])} --parsable --dependency="afterany:$1" <<'${end}'
${mergeJob.join("\n")}
${end}
}

shards=$(submit_shards)
echo "submitted job array \${shards%%;*} of ${shards} shards"
merge=$(submit_merge "\${shards%%;*}")
echo "submitted job \${merge%%;*} to merge them"
printf '%s\\n' ${quote(`the shards and the logs go to ${folder}`)}
`;
}
