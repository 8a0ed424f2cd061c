package dev.rsrc.jmx.internal;

import javax.management.ObjectName;

/**
 * A bean that is in the platform MBean server.
 *
 * @param wanted the name that it asked for
 * @param instance 1 if it got that name, else the number that tells it from its namesakes
 * @param name the name that it got
 */
record Registration(
    OpenBean<?> bean, String wanted, int instance, ObjectName name, Announcer announcer) {}
