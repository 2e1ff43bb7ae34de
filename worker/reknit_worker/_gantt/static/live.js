// One schedule's versions, and its updates as they are published.

class Live {
  // `onNews` is called whenever there may be a new version, and `onConnection` with whether the stream is open.
  constructor(schedule, onNews, onConnection) {
    Object.assign(this, { schedule, onNews, onConnection, oldest: 1, newest: 0, following: new AbortController() });
    this.follow(this.following.signal);
  }

  close() { this.following.abort(); }

  async refresh() { [this.oldest, this.newest] = await fetched(pathOf("ui", this.schedule)); }

  // EventSource cannot send a token, so the stream is read by hand. Any update means: look at the versions again.
  async follow(signal) {
    const catchUp = async () => {
      await this.refresh();
      if (!signal.aborted) await this.onNews();
    };
    while (!signal.aborted) {
      try {
        const response = await request(`updates${queryOf({ schedule: this.schedule })}`, { signal });
        const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
        await catchUp();
        this.onConnection(true);
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          if (/[^:\n]/.test(chunk.value)) await catchUp();
        }
      } catch {
        // Said below, and tried again.
      }
      if (!signal.aborted) this.onConnection(false);
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  }
}
