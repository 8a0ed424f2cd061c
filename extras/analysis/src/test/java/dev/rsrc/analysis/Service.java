package dev.rsrc.analysis;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * A program to record: a large cache, and packets that go from one thread to another. The first
 * argument is how many packets leak each second, the second their pool's max. It prints each second
 * that it has worked, and exits at a line of input with its pools still open.
 */
final class Service {
  private static final int CACHED = 20_000;

  private Service() {}

  public static void main(String[] args) throws Exception {
    FixedPool sessions = Pools.fixed("sessions", 64).build();
    List<Block> cache = new ArrayList<>();
    while (cache.size() < CACHED) {
      cache.add(sessions.allocate("cache"));
    }
    BlockingQueue<Block> queue = new ArrayBlockingQueue<>(8);
    Thread writer = new Thread(() -> write(queue), "writer");
    writer.setDaemon(true);
    writer.start();

    new Thread(Service::exitAtInput, "exit").start();
    FixedPool packets = Pools.fixed("packets", 256).max(Long.parseLong(args[1])).build();
    packets.allocate("warm-up").close();
    List<Block> retries = new ArrayList<>();
    long start = System.nanoTime();
    for (int second = 0; ; LockSupport.parkNanos(2_000_000)) {
      double elapsed = (System.nanoTime() - start) / 1e9;
      // By the clock, so that the leak is as steady on a busy machine.
      while (retries.size() < elapsed * Integer.parseInt(args[0]) && retry(packets, retries)) {
        Thread.onSpinWait();
      }
      Block packet = packets.tryAllocate("rx");
      if (packet != null) {
        packet.rename("queued");
        queue.put(packet);
      }
      sessions.allocate("lookup").close();
      if (elapsed >= second + 1) {
        System.out.println("second " + ++second);
      }
    }
  }

  /** The work goes on meanwhile, so that the recording ends with it however slow the exit is. */
  private static void exitAtInput() {
    new Scanner(System.in).nextLine();
    System.exit(0);
  }

  private static boolean retry(FixedPool packets, List<Block> retries) {
    Block packet = packets.tryAllocate("rx");
    if (packet == null) {
      return false;
    }
    packet.rename("parse");
    packet.rename("retry");
    return retries.add(packet);
  }

  private static void write(BlockingQueue<Block> queue) {
    try {
      while (true) {
        try (Block packet = queue.take()) {
          packet.rename("tx");
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
