package shop;

import dev.rsrc.Block;
import dev.rsrc.FixedPool;
import dev.rsrc.Pools;
import java.lang.management.ManagementFactory;
import javax.management.ObjectName;

/** Holds one block, waits for a line of input, and then uses another. */
public final class Main {
  public static void main(String[] args) throws Exception {
    try (FixedPool orders = Pools.fixed("orders", 64).build();
        Block early = orders.allocate("early")) {
      ObjectName name = new ObjectName("dev.rsrc:type=Pool,name=orders");
      Object active = ManagementFactory.getPlatformMBeanServer().getAttribute(name, "Active");
      System.out.println("The MBean says " + active + " active.");
      System.in.read();
      try (Block late = orders.allocate("late")) {
        late.rename("paid");
      }
    }
  }
}
