// Loaded into the app with --require, to make happen on cue what tests could not otherwise time.
const files = process.getBuiltinModule('node:fs/promises');
const { isMainThread, Worker } = process.getBuiltinModule('node:worker_threads');

const FAULTS = {
  /** The process is killed with half of a project file written. */
  'kill-during-save'() {
    const { writeFile } = files;
    files.writeFile = async (file, contents, ...rest) => {
      if (typeof contents === 'string' || ArrayBuffer.isView(contents))
        return writeFile(file, contents, ...rest);
      const parts = [];
      for await (const part of contents) parts.push(Buffer.from(part));
      const text = Buffer.concat(parts);
      if (!text.includes('"eigenmask-project"') || text.includes('"autosave"'))
        return writeFile(file, text, ...rest);
      await writeFile(file, text.slice(0, text.length / 2));
      process.kill(process.pid, 'SIGKILL');
    };
  },

  /** A worker thread is ended as it starts on the first step of a track. */
  'dead-worker'() {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request) {
      if (request.name !== 'look') return postMessage.call(this, request);
      Worker.prototype.postMessage = postMessage;
      this.terminate();
    };
  },
};

if (isMainThread) FAULTS[process.env.EIGENMASK_TEST_FAULT]();
