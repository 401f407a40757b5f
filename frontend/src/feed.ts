import type { Connection } from "./hass";
import type { Snapshot } from "./types";

const TICK_MS = 5000;
const MISSED_HEARTBEATS = 2.5;

/** The latest snapshot, and whether it can still be believed. */
export class Feed {
  snapshot?: Snapshot;
  /** The socket is down or the subscription was refused, and nothing has come since. */
  broken = false;

  private received = 0;
  private attempt = 0;
  private unsubscribe?: () => Promise<void>;
  private readonly timer = setInterval(() => this.check(), TICK_MS);

  constructor(
    readonly connection: Connection,
    private readonly changed: () => void,
  ) {
    connection.addEventListener("ready", this.subscribe);
    connection.addEventListener("disconnected", this.dropped);
    this.subscribe();
  }

  /** The server's time: the phone's clock may be wrong. */
  get now(): number {
    return (this.snapshot?.time ?? 0) + this.age;
  }

  get stale(): boolean {
    return this.broken || !this.snapshot || this.age > MISSED_HEARTBEATS * this.snapshot.heartbeat;
  }

  /** By the wall clock, which unlike timers runs on while a phone sleeps. */
  private get age(): number {
    return Math.abs(Date.now() - this.received) / 1000;
  }

  check(): void {
    if (this.stale) this.subscribe();
    this.changed();
  }

  close(): void {
    clearInterval(this.timer);
    this.connection.removeEventListener("ready", this.subscribe);
    this.connection.removeEventListener("disconnected", this.dropped);
    this.cancel();
  }

  private cancel(): void {
    this.attempt++;
    // If the connection is already gone, there is no subscription left to end.
    this.unsubscribe?.().catch(() => undefined);
    this.unsubscribe = undefined;
  }

  private readonly dropped = (): void => {
    // On the next socket, this subscription's id could be somebody else's.
    this.unsubscribe = undefined;
    this.broken = true;
    this.changed();
  };

  private readonly subscribe = (): void => {
    this.cancel();
    if (!this.connection.connected) {
      this.dropped();
      return;
    }
    const attempt = this.attempt;
    const receive = (snapshot: Snapshot) => {
      if (attempt !== this.attempt) return;
      this.snapshot = snapshot;
      this.received = Date.now();
      this.broken = false;
      this.changed();
    };
    // The library's own resubscription gives up if the integration loads later than the socket.
    this.connection
      .subscribeMessage(receive, { type: "hbp/subscribe" }, { resubscribe: false })
      .then(async (unsubscribe) => {
        if (attempt === this.attempt) this.unsubscribe = unsubscribe;
        else await unsubscribe();
      })
      .catch(() => {
        if (attempt === this.attempt) this.dropped();
      });
  };
}
