package org.osgi.util.promise;

/** The engine's timer threads. Their queue and policy are in {@code timers.rs}. */
final class Timers extends Workers {
  private static final int NO_SLOT = -1;

  private int nextSlot = ThreadLimits.MAX_WORKERS;

  Timers(ShutdownHook hook) {
    super(Crew.TIMERS, hook, "ironvow-timer-", ThreadLimits.ALARM_SLOTS);
  }

  /**
   * Arms an alarm, or throws and leaves it unarmed. One caller at a time, so that none relies on a
   * thread that another then fails to start.
   */
  synchronized void arm(Alarm alarm, long nanos) {
    alarm.timers = this;
    int slot = claimSlot(alarm);
    long message = Message.REFUSED;
    try {
      message = ThreadEngine.timerArm(alarm, slot, nanos);
    } finally {
      if (message == Message.REFUSED && slot != NO_SLOT) {
        slots[slot] = null;
      }
    }
    if (message == Message.REFUSED) {
      throw ShutdownHook.refusal();
    }
    alarm.slot = slot;
    alarm.serial = message >>> Message.NUMBER_SHIFT;
    try {
      wake(message);
    } catch (Throwable noThread) {
      cancel(alarm);
      throw noThread;
    }
  }

  void cancel(Alarm alarm) {
    long message = ThreadEngine.timerCancel(alarm, alarm.slot, alarm.serial);
    if ((message & Message.KIND) == Message.ACCEPTED) {
      slots[(int) (message >>> Message.NUMBER_SHIFT)] = null;
    }
    wake(message);
  }

  /**
   * Tries one slot, each in turn. It is emptied, without this monitor, by whoever takes its alarm
   * from the engine. So an empty one is free, and one that only looks taken is merely passed over.
   */
  private int claimSlot(Alarm alarm) {
    int slot = nextSlot;
    nextSlot = slot + 1 == slots.length ? ThreadLimits.MAX_WORKERS : slot + 1;
    if (slots[slot] != null) {
      return NO_SLOT;
    }
    slots[slot] = alarm;
    return slot;
  }
}
