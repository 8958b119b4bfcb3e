// Starts the bundled command from V8's code cache, which saves a third of the time that a small proof takes.
type Main = { run: (argv: string[]) => Promise<void> };

const fs = process.getBuiltinModule('node:fs');
const { Script } = process.getBuiltinModule('node:vm');

const filename = `${__dirname}/main.cjs`;
const cache = `${__dirname}/main.cache`;
// V8 ignores a cache that another version made, and compiles the source as usual.
const script = new Script(`(function (module, require, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
});
const bundle = { exports: {} as Main };
(script.runInThisContext() as (...context: unknown[]) => void)(bundle, require, __dirname);

if (require.main === module) void bundle.exports.run(process.argv.slice(2));
// The build runs some commands, so that their functions are compiled, and then saves the cache.
else module.exports = { run: bundle.exports.run, save: () => fs.writeFileSync(cache, script.createCachedData()) };
